"""Results in the shape in which the first release stored them."""

_LATER_LISTS = {"typical_cladding", "shear_parts", "load_rules", "load_cases", "surface_loads", "point_loads"}
_LATER_LISTS |= {"frames", "frame_loads", "frame_totals", "posts", "post_loads", "bracing_loads"}
_LATER_LISTS |= {"member_spans", "opening_schedule"}
_LATER_TOTALS = {"base_moment", "tipping_moment", "shear_roof_case", "uplift_roof_case", "rules"}


def as_first_released(answer):
    """A copy of a result or a comparison without the keys that have been added since."""
    earlier = {key: value for key, value in answer.items() if key not in _LATER_LISTS}
    earlier["totals"] = [
        {key: value for key, value in total.items() if key.removesuffix("_asd") not in _LATER_TOTALS}
        for total in answer["totals"]
    ]
    if answer.get("tornado"):
        earlier["tornado"] = as_first_released(answer["tornado"])
    if "results" in answer:
        earlier["results"] = [as_first_released(result) for result in answer["results"]]
    return earlier
