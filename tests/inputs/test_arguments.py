import numpy as np
import pytest

from ssfund.core.listing import COMMANDS
from ssfund.inputs.command import command_of


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.parametrize("kind", [float, np.int64])
def test_whole_numbers_of_any_type(name, kind):
    function = COMMANDS[name].load()
    flags = command_of(function).flags.values()
    given = {flag.name: kind(flag.default) for flag in flags if type(flag.default) is int}
    if given and name != "report":
        assert function(**given).equals(function())
