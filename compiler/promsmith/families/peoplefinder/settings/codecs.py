"""How a PAGER record stores tones and times."""

from promsmith.memory.codecs import Steps
from promsmith.units import Pitch, ms, seconds

PITCH = Steps(Pitch(1), most=0xFFFF, least=Pitch.plausible[0])
TONE_LENGTH = Steps(ms(50), least=1)
SINGLE_LENGTH = Steps(ms(1), most=0xFFFF, least=1)
ALERT = Steps(seconds(1), most=31)
