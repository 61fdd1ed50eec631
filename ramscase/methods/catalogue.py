"""Every method, by the name that commands, routes and saved calculations use."""

from ramscase.methods.duration import TEST_DURATION
from ramscase.methods.fmeca import FMECA
from ramscase.methods.method import Method
from ramscase.methods.mtbf import MTBF
from ramscase.methods.rating import RATING_METHODS

METHODS: dict[str, Method] = {
    method.name: method for method in (MTBF, TEST_DURATION, FMECA, *RATING_METHODS)
}
