"""Which of a case's keys a forecast rests on, and which it ignores."""

from rebarlife.chain import Chain
from rebarlife.inputs.case import FROM_CASE
from rebarlife.inputs.schema import in_order

_FOR_OTHER_COMMANDS = ("monitoring.", "repair.", "inspection.", "extent.", "cost.")


def audited_keys(chain: Chain) -> list[str]:
    """The keys that a result lists: those the chain reads, the ages and the targets."""
    targets = map(chain.case.target_key, chain.limit_states)
    flags = (f"{name}.governs" for name in chain.limit_states)
    changed = (key for key in flags if chain.case.is_given(key) or key in chain.case.presets)
    listed = {"design_life", "horizon", *chain.keys, *targets, *changed}
    return in_order(listed)


def unused_keys(*chains: Chain) -> list[str]:
    """A warning if the case gives keys that none of its chains uses."""
    case, used = chains[0].case, {key for chain in chains for key in audited_keys(chain)}
    given = [key for key, source in case.sources.items() if source == FROM_CASE and key not in used]
    unused = in_order(
        key for key in given if not (key.endswith(".price") or key.startswith(_FOR_OTHER_COMMANDS))
    )
    if not unused:
        return []
    warning = f"{', '.join(unused)}: no effect, since the chosen models do not use "
    warning += "them." if unused[1:] else "it."
    if not (chains[0].loses_steel or all(key.startswith("cracks.") for key in unused)):
        last = chains[0].limit_states[-1].replace("_", " ")
        warning += f" Without corrosion.rate, the forecast ends at {last}."
    if "exposure.zone" in unused and case.choices["defaults"] == "published":
        warning += ' The published presets have no zones: set defaults = "measured".'
    return [warning]
