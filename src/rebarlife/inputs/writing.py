"""Values as a case file or a command line spells them."""

import tomlkit


def as_typed(value: object) -> str:
    """What follows the equals sign of --set: text as it is, and anything else as TOML."""
    if isinstance(value, str):
        return value
    line = tomlkit.array()
    line.append(value)
    return line.as_string()[1:-1]
