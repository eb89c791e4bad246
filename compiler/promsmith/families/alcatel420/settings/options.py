"""The option bytes, 464H to 48BH, section by section. An omitted option is off."""

from typing import Annotated

from pydantic import AfterValidator

from promsmith.air.conditions import Stage
from promsmith.families.alcatel420.settings.codecs import (
    TEN_MS,
    GroupPlaces,
    ModifiablePlaces,
    RallyLength,
    ReceptionTable,
)
from promsmith.kit.bearing import ANY_VALUE, NO_BEARING, READ, Harmless, Read
from promsmith.kit.image.storage import BY_FAMILY
from promsmith.memory.codecs import (
    ACTIVE_LOW,
    DIGITS,
    FLAG,
    Count,
    Lookup,
    Special,
    Steps,
    erasable,
)
from promsmith.memory.places import Place, bits
from promsmith.source.scalars import Digits, Hex, Many, Number, OrWord, Whole
from promsmith.source.sections import Section
from promsmith.units import Choice, Duration, ms, seconds

UNLIMITED = "unlimited"
OPTION_BYTES = Place(0x464, 0x48C - 0x464)
COPIES_LINES_BIT = bits(0x47E, 6)

Places = Annotated[
    Many[Annotated[int, Number(1, 5)]], AfterValidator(lambda places: sorted(set(places)))
]
_CARRIER = erasable(Steps(TEN_MS, most=254))
_ANY_CODE = erasable(Count(0, 254, kind=Hex))
_CHANNEL = erasable(Count(0, 254))


class BusyChannel(Choice):
    WAIT = "wait"
    PRIORITY_CALL = "priority-call"
    PRESENCE_TONE = "presence-tone"


class Monitor(Choice):
    OFF = "off"
    SHORT_PRESS = "short-press"
    PRIORITY = "priority"


class Distress(Choice):
    OFF = "off"
    AUTOMATIC = "automatic"
    MANUAL = "manual"


class Scan(Choice):
    CIRCULAR = "circular"
    STAR = "star"


class Sync(Choice):
    CARRIER = "carrier"
    RALLY_TONE = "rally-tone"


_BUSY = Lookup({BusyChannel.WAIT: 0, BusyChannel.PRESENCE_TONE: 1, BusyChannel.PRIORITY_CALL: 2})
_MONITOR = Lookup({Monitor.OFF: 0, Monitor.SHORT_PRESS: 1, Monitor.PRIORITY: 3})
_DISTRESS = Lookup({Distress.OFF: 0, Distress.AUTOMATIC: 1, Distress.MANUAL: 2})


class Options(Section):
    ptt_tones: Annotated[bool, bits(0x465, 7), FLAG, ANY_VALUE] = False
    """Sends P when the talk key is pressed and PQ when it is released (ALTERNAT). CCIR only."""
    busy_channel: Annotated[BusyChannel, bits(0x465, 3, 2), _BUSY, ANY_VALUE] = BusyChannel.WAIT
    """What happens to a call on a busy channel: the PRI key sends the call anyway (AS PRIORITAIRE),
    or the radio sends a presence tone (TONALITE DE PRESENCE)."""
    monitor: Annotated[Monitor, bits(0x465, 1, 0), _MONITOR, NO_BEARING] = Monitor.OFF
    """A short press of the talk key monitors the channel (ECOUTE RESEAU). With `priority`, a press
    of half a second also joins the conversation (ALT PRIORITAIRE)."""
    send_call_return: Annotated[bool, bits(0x466, 7), FLAG, READ] = False
    """When called, the radio answers with its own number (EMISSION DU RETOUR). Group calls get no
    such answer."""
    decode_call_return: Annotated[bool, bits(0x466, 6), FLAG, READ] = False
    """After a call, the radio decodes the called radio's answer (DECODAGE DU RETOUR D'APPEL)."""
    send_clear_down: Annotated[bool, bits(0x466, 5), FLAG, NO_BEARING] = False
    """Sends the hang-up tones GR (EMISSION D'UN ORDRE DE RACCROCHE)."""
    decode_clear_down: Annotated[bool, bits(0x466, 4), FLAG, NO_BEARING] = False
    """Hangs up on the tones GR (DECODAGE D'UN ORDRE DE RACCROCHE)."""
    call_forwarding: Annotated[bool, bits(0x467, 7), FLAG, NO_BEARING] = False
    """The CRYPTO key forwards calls (RENVOI D'APPEL)."""
    decode_status: Annotated[bool, bits(0x467, 6), FLAG, NO_BEARING] = False
    """Decodes the status that starts a distress transfer (DECODAGE STATUS)."""
    extended_mode: Annotated[bool, bits(0x467, 0), FLAG, NO_BEARING] = False
    """Lets the user of a MINI 10 change the called number (MODE ETENDU)."""
    send_id: Annotated[bool, bits(0x468, 7), FLAG, READ] = False
    """Sends the radio's own number N1 with each call (TRANSMISSION D'IDENTIFICATION)."""
    auto_standby: Annotated[bool, bits(0x468, 6), FLAG, NO_BEARING] = False
    """Returns to standby 6 s after the carrier has gone (RETOUR EN VEILLE AUTOMATIQUE)."""
    six_tone_return: Annotated[bool, bits(0x468, 5), FLAG, READ] = False
    """The call return has six tones rather than five (RETOUR APPEL 5 OU 6 TONS)."""
    call_indicator: Annotated[bool, bits(0x468, 4), FLAG, NO_BEARING] = True
    """Shows that a call was received (Indication appel reçu). Inferred from a handwritten note; the
    manual prints the bit as 1."""
    open_dialling: Annotated[bool, bits(0x468, 3), FLAG, NO_BEARING] = False
    """The user can dial on the keypad during a conversation (NUMEROTATION OUVERTE EN LIGNE)."""
    horn_on_call: Annotated[bool, bits(0x468, 2), FLAG, NO_BEARING] = False
    """Sounds the horn on a call to the radio's own number (SIGNALISATION EXTERIEURE)."""
    horn_on_group_call: Annotated[bool, bits(0x468, 1), FLAG, NO_BEARING] = False
    """Sounds the horn on a group call (SIGNALISATION EXTERIEURE)."""
    access_key_enabled: Annotated[bool, bits(0x46B, 6), FLAG, NO_BEARING] = False
    """Enables the access key (Clé d'accès valide). Inferred from a handwritten note."""
    forward_on_dedicated_channel: Annotated[bool, bits(0x46C, 7), ACTIVE_LOW, NO_BEARING] = False
    """Forwards calls on `dedicated_channel`, not on the current one (RENVOI SUR CANAL DEDIE)."""
    dtmf: Annotated[bool, bits(0x46C, 6), ACTIVE_LOW, READ] = False
    """Dials with the DTMF option card rather than with GX tones (DTMF/GX)."""
    called_number_first: Annotated[bool, bits(0x46C, 5), ACTIVE_LOW, READ] = False
    """Sends the numbers in the order relay, called, own, instead of relay, own, called (SEQUENCE
    N3N2N1)."""
    relay_in_lines: Annotated[bool, bits(0x46C, 4), ACTIVE_LOW, ANY_VALUE] = False
    """Each line stores its relay's five tones, and there is no relay table (100000N3)."""
    key_beep: Annotated[bool, bits(0x46C, 2), ACTIVE_LOW, NO_BEARING] = False
    """Beeps at each key press (BIP APPUI TOUCHE)."""
    show_channel: Annotated[bool, bits(0x46C, 1), ACTIVE_LOW, NO_BEARING] = False
    """Shows the channel in standby (AFFICHAGE DU CANAL)."""
    local_ring: Annotated[bool, bits(0x46C, 0), ACTIVE_LOW, NO_BEARING] = False
    """Rings without sending the ring on the channel (SONNERIE LOCALE)."""
    line_names: Annotated[bool | None, bits(0x46D, 1), ACTIVE_LOW, NO_BEARING] = None
    """Shows names rather than line numbers (LIGNES ALPHANUMERIQUES). On if a line has a name."""
    lines_need_key: Annotated[bool, bits(0x46D, 0), ACTIVE_LOW, NO_BEARING] = False
    """Changing a line requires the access key (PROGRAMMATION DES LIGNES SOUS CLE)."""
    copy_lines_to_ram: Annotated[bool | None, COPIES_LINES_BIT, FLAG, READ] = None
    """Copies lines 1 to 9 into RAM (recopie des lignes). The radio reads the fields that the user
    may modify from RAM. In format 2 without `base`, this option is on by default if one of these
    lines has a modifiable channel or relay code. Inferred from a handwritten note and from one
    radio's firmware."""
    send_id_both_ways: Annotated[bool, bits(0x47E, 3), FLAG, READ] = False
    """Sends the radio's own number with the call and with the call return. Inferred from a
    handwritten note."""


class GroupCall(Section):
    places: Annotated[Places, bits(0x466, 3, 0), GroupPlaces(), Read(Stage.HEARING_A_GROUP)] = []
    """The places in the radio's own number where the group tone is accepted, from 2 to 5 (TONS
    D'ACCES A G). Inferred: bit 0 is the last tone. Unknown: the firmware seems to accept the group
    tone in all four places."""
    tone: Annotated[
        str, Digits(1, letters="G"), bits(0x47D, 3, 0), Lookup(DIGITS | {"G": 10}), READ
    ] = "G"
    """The group tone, for both sending and decoding (FREQUENCE DE GROUPE). Inferred: a ZVEI radio
    also uses this setting."""


class Modifiable(Section):
    call_digits: Annotated[Places, Place(0x474), ModifiablePlaces(), NO_BEARING] = []
    """Which digits of the called number the user may change, from 1 to 5 (DIGITS MODIFIABLES
    AS)."""
    relay_digits: Annotated[Places, Place(0x46F), ModifiablePlaces(), NO_BEARING] = []
    """Which of a relay's five tones the user may change, with `options.relay_in_lines` (DIGITS
    MODIFIABLES RELAIS)."""
    relay_code_length: Annotated[Whole, bits(0x473, 3, 2), Count(0, 2), READ] = 0
    """How many digits of a relay's code the user may enter (CHAMP RELAIS)."""
    channel_length: Annotated[Whole, bits(0x473, 1, 0), Count(0, 3), READ] = 0
    """How many digits of a channel's number the user may enter (CHAMP CANAL)."""


class CallTimers(Section):
    max_call_time: Annotated[
        Duration | str,
        OrWord(UNLIMITED, Duration),
        Place(0x478),
        Special(UNLIMITED, 0xFF, Steps(seconds(30), most=254, least=1)),
        ANY_VALUE,
    ] = UNLIMITED
    """The maximum length of a conversation (DUREE DE COMMUNICATION). Inferred: FF is no limit."""
    tone_length_code: Annotated[Hex | None, Number(kind=Hex), Place(0x479), _ANY_CODE, READ] = None
    """0 for tones of standard length (DUREE DES TONS AS). The meaning of other codes is unknown."""
    carrier_before_call: Annotated[
        Duration | None,
        Place(0x47B),
        _CARRIER,
        Harmless(
            Stage.CALLING,
            least=TEN_MS,
            why="the first tone starts before the transmitter is up",
            usual=ms(240),
        ),
    ] = None
    """The carrier time before the first sequence (PORTEUSE AVANT 1ERE SEQ. AS). The default is 240
    ms."""
    carrier_between_sequences: Annotated[Duration | None, Place(0x47C), _CARRIER, READ] = None
    """The carrier time between two sequences (PORTEUSE ENTRE 2 SEQ. AS). The default is 350 ms."""
    longest_received_tone: Annotated[Duration | None, BY_FAMILY, ReceptionTable.length, READ] = None
    """The longest tone that the radio decodes (SEQUENCES RECEPTION, 500H-53BH). The last tone of
    each sequence may be 100 ms longer. The default is 110 ms for CCIR. Inferred: 80 ms for ZVEI."""


class DistressAlarm(Section):
    distress: Annotated[Distress, bits(0x46B, 1, 0), _DISTRESS] = Distress.OFF
    """How a distress call is transferred (TRANSFERT DETRESSE)."""
    line: Annotated[Whole | None, Place(0x483), erasable(Count(0, 9))] = None
    """The line whose number is used for a distress call (LIGNE D'ALARME)."""
    delay: Annotated[Duration | None, Place(0x484), erasable(Steps(seconds(30), 240))] = None
    """The time from pressing the call key to the alarm sequence (TEMPORISATION D'ALARME)."""


class Diva(Section):
    enabled: Annotated[bool | None, bits(0x46A, 0), FLAG, READ] = None
    """Scans the lines' channels (DIVA). On by default if this section has any other setting."""
    scan: Annotated[Scan, bits(0x46A, 1), Lookup({Scan.CIRCULAR: 0, Scan.STAR: 1}), READ] = (
        Scan.CIRCULAR
    )
    """The scan order: lines 0, 1, 2, 3 for `circular`, or 0, 1, 0, 2 for `star` (ETOILE)."""
    sync: Annotated[Sync, bits(0x46A, 2), Lookup({Sync.CARRIER: 0, Sync.RALLY_TONE: 1}), READ] = (
        Sync.CARRIER
    )
    """What stops the scan for a call (TONALITE DE RALLIEMENT, PORTEUSE)."""
    follow_call: Annotated[bool, bits(0x46A, 3), FLAG, NO_BEARING] = False
    """Resumes the search when the carrier is lost (SUIVI DE COMMUNICATION)."""
    unlock: Annotated[bool, bits(0x46A, 4), FLAG, READ] = False
    """The access key can stop the scan (DEVERROUILLAGE DIVA)."""
    shortened: Annotated[bool, bits(0x46A, 5), FLAG, READ] = False
    """Inferred from a handwritten note (diva raccourci), which does not say what is shortened. With
    this option the radio loads 8ABH, whose meaning is unknown."""
    multi_cell: Annotated[bool | None, bits(0x46C, 3), ACTIVE_LOW, READ] = None
    """Scans by cells (DIVA MULTI-CELLULE). On if a line has a `cell`."""
    rally_length: Annotated[Duration | None, Place(0x47A), RallyLength(TEN_MS), READ] = None
    """The length of the rally tone (DUREE TONA RALLIEMENT). Derived: 200 ms for each scanned line,
    or in a star scan 400 ms for each line after the first. Inferred: the formula gives a decimal
    count of 10 ms steps."""
    scanned_lines: Annotated[Whole | None, Place(0x485), erasable(Count(1, 10, bias=-1)), READ] = (
        None
    )
    """How many lines are scanned, from line 0 (lignes scrutées). The default is all lines."""
    first_timer: Annotated[Duration | None, Place(0x486), erasable(Steps(ms(100), 254)), READ] = (
        None
    )
    """The time between the relay's sequence and the call (TEMPO 1). Derived: 1.8 s with a rally
    tone, 2.4 s with a carrier."""
    call_wait: Annotated[Duration | None, Place(0x487), _CARRIER, READ] = None
    """How long a stopped scan waits for the call (TEMPO 2). Derived: with a carrier, 100 ms for
    each scanned line after the first, or 200 ms in a star scan. Inferred: the formula gives a
    decimal count of 10 ms steps."""
    rally_tone: Annotated[Whole | None, Place(0x488), erasable(Count(0, 9)), READ] = None
    """The digit used as the rally tone (TONALITE DE RALLIEMENT). The default is 9."""


class SecondStandard(Section):
    group_tone: Annotated[Whole, bits(0x47D, 7, 4), Count(0, 9), READ] = 0
    """The digit used as the group tone in ZVEI (Fréquence Groupe en ZVEI)."""
    dedicated_channel: Annotated[Whole | None, Place(0xC50), _CHANNEL, NO_BEARING] = None
    """The channel for forwarded calls (CANAL DEDIE). Inferred from a handwritten note."""
    call_digits: Annotated[
        Places | None, Place(0xC66), erasable(ModifiablePlaces()), NO_BEARING
    ] = None
    """The same as `modifiable.call_digits`, for ZVEI2. Inferred from a handwritten note."""


DedicatedChannel = Annotated[Whole | None, Place(0x6E0), _CHANNEL]

FIXED_BITS = (
    (bits(0x467, 5, 1), 0),
    (bits(0x468, 0), 0),
    (bits(0x46A, 7, 6), 0),
    (bits(0x46B, 7), 0),
    (bits(0x46B, 5, 2), 0),
    (bits(0x46D, 7, 2), 0x3F),
    (bits(0x473, 7, 4), 0),
    (bits(0x477, 7, 4), 0),
    (bits(0x47E, 7), 0),
    (bits(0x47E, 5, 4), 0),
    (bits(0x47E, 2, 0), 0),
    *((Place(address), 0) for address in range(0x47F, 0x483)),
)
"""The bits that the manual prints as a fixed 0 or 1."""
