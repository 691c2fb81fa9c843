"""The cut-offs at which a paper tells failures from survivors."""

from finhealth_db.registry.models import Document

# By the source of a model whose classes do not end there. Vivet (2011) counts the errors at this score in table 12.
_BESIDE_THE_CLASSES = {"Vivet (2011), table 11": -3.64}
# More classes than this make a scale, and not a prediction of failure.
_MOST_CLASSES = 3


def published_cutoffs(model: Document) -> dict[str, float]:
    """By the name of each rule. A score beyond the cut-off predicts failure."""
    if model["origin"] != "published":
        return {}
    if model.get("source") in _BESIDE_THE_CLASSES:
        return {"published": _BESIDE_THE_CLASSES[model["source"]]}
    classes = model["classes"]
    if len(classes) > _MOST_CLASSES or model["settings"].get("classes"):
        return {}
    cutoffs = {each["health_class"] + 1: each["cutoff"] for each in classes if "cutoff" in each}
    if len(cutoffs) == 1:
        return {"published": cutoffs.popitem()[1]}
    return {f"published_class_{number}": cutoff for number, cutoff in cutoffs.items()}
