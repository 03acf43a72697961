"""Small requests that stand for much work."""


def many_lanes(lanes: int) -> dict:
    """Costs by distance between as many centers as customers."""
    nodes = [{"id": n, "lat": n * 37 % 1000 / 100, "lon": n * 91 % 997 / 100}
             for n in range(round(lanes ** 0.5))]
    return {"network": {"centers": [node | {"fixed_cost": 100} for node in nodes],
                        "customers": [node | {"demand": 1} for node in nodes],
                        "outbound": {"cost_per_km": 1}}}


def many_scenarios(count: int) -> dict:
    """Each has 10,000 costs: 80 kB in memory and 185 kB as text."""
    return many_lanes(10_000) | {"uncertainty": {"generate": {"count": count, "cost_cv": 0.1}},
                                 "ambiguity": {"type": "nominal"}}
