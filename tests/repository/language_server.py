"""A client that talks to yaml-language-server as an editor does."""

import json
import subprocess

# Without the two stores switched off, the server would fetch schemas from the internet.
_SETTINGS = {
    "validate": True,
    "hover": True,
    "completion": True,
    "customTags": ["!env scalar"],
    "schemaStore": {"enable": False},
    "kubernetesCRDStore": {"enable": False},
}


class LanguageServer:
    def __init__(self, command, folder):
        self.folder, self.count = folder, 0
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([command, "--stdio"], stdin=pipe, stdout=pipe)
        capabilities = {"workspace": {"configuration": True}}
        self.request("initialize", rootUri=folder.as_uri(), capabilities=capabilities)
        self._send(method="initialized", params={})
        self._wait_for(lambda message: message.get("method") == "workspace/configuration")

    def close(self):
        self.process.kill()
        self.process.communicate()

    def open(self, text):
        """Open a new file with the site schema. Return its address, and the messages by line."""
        self.count += 1
        uri = (self.folder / f"{self.count}.yaml").as_uri()
        text = f"# yaml-language-server: $schema=site.schema.json\n{text}"
        document = {"uri": uri, "languageId": "yaml", "version": 1, "text": text}
        self._send(method="textDocument/didOpen", params={"textDocument": document})
        answer = self._wait_for(
            lambda message: (
                message.get("method") == "textDocument/publishDiagnostics"
                and message["params"]["uri"] == uri
            )
        )
        found = answer["params"]["diagnostics"]
        return uri, [(finding["range"]["start"]["line"], finding["message"]) for finding in found]

    def ask_at_end(self, question, text, back=0):
        """Ask for `hover` or `completion` on the last line, `back` characters before its end."""
        lines = text.split("\n")
        position = {"line": len(lines), "character": len(lines[-1]) - back}
        document = {"uri": self.open(text)[0]}
        return self.request(f"textDocument/{question}", textDocument=document, position=position)

    def request(self, method, **params):
        self._send(id=method, method=method, params=params)
        return self._wait_for(lambda message: message.get("id") == method)["result"]

    def _send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _wait_for(self, is_wanted):
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            self.process.stdout.readline()
            message = json.loads(self.process.stdout.read(length))
            if "method" in message and "id" in message:
                items = (message.get("params") or {}).get("items", [])
                answers = [_SETTINGS if item.get("section") == "yaml" else {} for item in items]
                self._send(id=message["id"], result=answers or None)
            if is_wanted(message):
                return message
