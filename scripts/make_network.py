#!/usr/bin/env python3
"""Prints a request for a generated network: a random map with correlated demand scenarios.

    make_network.py SUPPLIERS CENTERS CUSTOMERS SCENARIOS [SEED] [FEATURE...] [caution=WORD] [gap=SHARE]

A FEATURE is products=N, sizes, plants, direct, transfer, service or single. Without a caution, the request is
risk-neutral. The same arguments always give the same request.
"""
import json
import math
import random
import sys
from typing import Any

Json = dict[str, Any]

FLAGS = {"sizes", "plants", "direct", "transfer", "service", "single"}
SETTINGS = {"products", "caution", "gap"}
# A size's id, its capacity as a multiple of the site's, and its handling cost.
SIZES = ("S", 0.5, 0.3), ("M", 1, 0.2), ("L", 2, 0.1)


class Generator:
    """Every number comes from one stream, so the order of the draws is part of what a seed means."""

    def __init__(self, suppliers: int, centers: int, customers: int, scenarios: int, seed: int = 1) -> None:
        self.random = random.Random(seed)
        self.customers = [
            self.place(f"C{k + 1}") | {"demand": self.random.randint(50, 350)} for k in range(customers)
        ]
        total = sum(customer["demand"] for customer in self.customers)
        self.suppliers = [
            self.place(f"S{i + 1}") | {"capacity": round(2 * total / suppliers), "product_cost": self.cost()}
            for i in range(suppliers)
        ]
        self.centers = [self.center(f"D{j + 1}", 5 * total / centers) for j in range(centers)]
        self.scenarios = [self.scenario() for _ in range(scenarios)]
        self.network: Json = {
            "price": 12,
            "shortage_cost": 4,
            "suppliers": self.suppliers,
            "centers": self.centers,
            "customers": self.customers,
            "inbound": {"cost_per_km": 0.001},
            "outbound": {"cost_per_km": 0.006},
        }

    def between(self, least: float, most: float, digits: int = 2) -> float:
        return round(self.random.uniform(least, most), digits)

    def cost(self) -> float:
        return self.between(3.5, 4.5)

    def place(self, name: str) -> Json:
        return {"id": name, "lat": self.between(44, 54, 4), "lon": self.between(0, 20, 4)}

    def center(self, name: str, usual_capacity: float) -> Json:
        size = self.random.uniform(0.4, 1.6)
        return self.place(name) | {
            "capacity": round(size * usual_capacity),
            "fixed_cost": round(usual_capacity * math.sqrt(size) * self.random.uniform(0.7, 1.1)),
        }

    def scenario(self) -> Json:
        """The whole market moves, the east moves against the west, and each customer has its own noise."""
        market, east = self.random.gauss(0, 0.08), self.random.gauss(0, 0.15)

        def demand(customer: Json) -> float:
            growth = market + east * (customer["lon"] - 10) / 10 + self.random.gauss(0, 0.2)
            return round(customer["demand"] * math.exp(growth), 1)

        return {"demand": [demand(customer) for customer in self.customers]}

    def add_products(self, count: int) -> None:
        names = [f"G{p + 1}" for p in range(count)]
        self.network["products"] = [
            {"id": name, "weight": self.between(0.5, 1.5), "volume": self.between(0.5, 1.5)} for name in names
        ]
        for i, supplier in enumerate(self.suppliers):
            supplier["product_cost"] = {
                name: self.cost()
                for p, name in enumerate(names)
                if p % len(self.suppliers) == i or self.random.random() < 0.5
            }
        for k, customer in enumerate(self.customers):
            mix = {name: self.random.uniform(0.2, 1.8) / count for name in names}
            customer["demand"] = {name: round(customer["demand"] * share, 1) for name, share in mix.items()}
            for scenario in self.scenarios:
                scenario["demand"][k] = {
                    name: round(scenario["demand"][k] * share * math.exp(self.random.gauss(0, 0.1)), 1)
                    for name, share in mix.items()
                }

    def add_sizes(self) -> None:
        for center in self.centers:
            capacity, fixed_cost = center.pop("capacity"), center.pop("fixed_cost")
            center["sizes"] = [
                {"id": name, "capacity": round(capacity * scale),
                 "fixed_cost": round(fixed_cost * scale**0.7), "handling_cost": handling}
                for name, scale, handling in SIZES
            ]

    def add_features(self, features: dict[str, str]) -> None:
        if "products" in features:
            self.add_products(int(features["products"]))
        if "sizes" in features:
            self.add_sizes()
        if "plants" in features:
            for supplier in self.suppliers:
                supplier["fixed_cost"] = round(supplier["capacity"] * self.random.uniform(0.1, 0.3))
        if "direct" in features:
            self.network["direct"] = {"cost_per_km": 0.006, "base_cost": 1.2}
        if "transfer" in features:
            self.network["inbound"]["max_km"] = 500
            self.network["transfer"] = {"cost_per_km": 0.0015, "base_cost": 0.1, "max_km": 450}
        if "service" in features:
            reach = round(1150 / math.sqrt(len(self.centers)))
            self.network["service"] = [{"within_km": reach, "share": 0.7}]
        if "single" in features:
            self.network["single_source"] = True


def make_request(words: list[str]) -> Json:
    """Raises ValueError for words that are not as the usage says."""
    counts = [int(word) for word in words if word.isdigit()]
    named = {name: value for name, _, value in (word.partition("=") for word in words if not word.isdigit())}
    if len(counts) not in (4, 5) or 0 in counts[:4]:
        raise ValueError("give four counts above 0, and perhaps a seed")
    for name, value in named.items():
        if name not in (SETTINGS if value else FLAGS):
            raise ValueError(f"{name} is not written as the usage below has it")
    generator = Generator(*counts)
    generator.add_features(named)
    request: Json = {
        "name": "x".join(map(str, counts[:4])),
        "network": generator.network,
        "uncertainty": {"scenarios": generator.scenarios},
    }
    if "caution" in named:
        request["caution"] = named["caution"]
    else:
        request |= {"ambiguity": {"type": "nominal"}, "risk": {"lambda": 1}}
    if "gap" in named:
        request["solver"] = {"gap": float(named["gap"])}
    return request


if __name__ == "__main__":
    try:
        sys.stdout.write(json.dumps(make_request(sys.argv[1:])))
    except ValueError as error:
        sys.exit(f"make_network.py: {error}\n\n{__doc__}")
