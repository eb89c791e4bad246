import grimp


def test_no_module_imports_itself_through_others():
    graph = grimp.build_graph("promsmith", cache_dir=None)
    imported = graph.find_modules_directly_imported_by
    in_circles = [
        module
        for module in sorted(graph.modules)
        if any(graph.chain_exists(other, module) for other in imported(module))
    ]
    assert len(graph.modules) > 300
    assert in_circles == []
