#!/usr/bin/env python3
"""Solves a model of Models.muli with CP-SAT on one core, and prints the answer and the solver's seconds.

Usage: cpsat.py NAME SIZE SECONDS. The answer is `unfinished` if the seconds were not enough.
"""
import importlib
import itertools
import sys
from typing import Any, Callable, Iterable, Optional

# By name, so that checking this file needs no OR-Tools.
cp_model: Any = importlib.import_module("ortools.sat.python.cp_model")
Expression = Any


def datum(a: int, b: int, most: int) -> int:
    h = (a * 7919 + b * 104729 + 13) % 10007
    return (h * h + 31 * a + b) % 10007 % most + 1


class Problem:
    """Each model is a method, which returns its answer, or None where that is the number of solutions."""

    def __init__(self, size: int) -> None:
        self.model = cp_model.CpModel()
        self.n = size

    def between(self, low: int, high: int) -> Expression:
        return self.model.new_int_var(low, high, "")

    def ints(self, count: int, low: int, high: int) -> list[Expression]:
        return [self.between(low, high) for _ in range(count)]

    def variable_for(self, expression: Expression, high: int) -> Expression:
        variable = self.between(0, high)
        self.model.add(variable == expression)
        return variable

    def either(self, one: Expression, other: Expression) -> Expression:
        """A boolean that requires `one`, and whose negation requires `other`."""
        choice = self.model.new_bool_var("")
        self.model.add(one).only_enforce_if(choice)
        self.model.add(other).only_enforce_if(~choice)
        return choice

    def require(self, constraints: Iterable[Expression]) -> None:
        for constraint in constraints:
            self.model.add(constraint)

    def minimized(self, cost: Expression) -> Expression:
        self.model.minimize(cost)
        return cost

    def queens(self) -> Optional[Expression]:
        rows = self.ints(self.n, 1, self.n)
        for slope in (0, 1, -1):
            self.model.add_all_different([row + slope * column for column, row in enumerate(rows)])
        return self.n

    def langford(self) -> Optional[Expression]:
        n = self.n
        place = self.ints(2 * n, 0, 2 * n - 1)
        self.require(place[n + i] == place[i] + i + 2 for i in range(n))
        self.model.add_all_different(place)
        return None

    def allInterval(self) -> Optional[Expression]:
        notes, steps = self.ints(self.n, 0, self.n - 1), self.ints(self.n - 1, 0, self.n - 1)
        for step, (first, second) in zip(steps, itertools.pairwise(notes)):
            self.model.add_abs_equality(step, second - first)
        self.model.add_all_different(notes)
        self.model.add_all_different(steps)
        return None

    def magicSequence(self) -> Optional[Expression]:
        times = self.ints(self.n, 0, self.n - 1)
        self.require(count == sum(self.either(entry == value, entry != value) for entry in times)
                     for value, count in enumerate(times))
        return times[0]

    def golomb(self) -> Optional[Expression]:
        longest = self.n * self.n
        marks = self.ints(self.n, 0, longest)
        self.require([marks[0] == 0, *(first < second for first, second in itertools.pairwise(marks))])
        distances = [self.variable_for(second - first, longest) for first, second in itertools.combinations(marks, 2)]
        self.model.add_all_different(distances)
        self.model.add(distances[0] < distances[-1])
        return self.minimized(marks[-1])

    def jobShop(self) -> Optional[Expression]:
        end = self.between(0, 100 * self.n)
        machines: list[list[tuple[Expression, Expression]]] = [[] for _ in range(6)]
        for job in range(self.n):
            starts = self.ints(6, 0, 100 * self.n)
            for step, (start, following) in enumerate(zip(starts, [*starts[1:], end])):
                finish = start + datum(job, step, 60)
                self.model.add(finish <= following)
                tasks = machines[(job + step * (5 if job % 2 else 1)) % 6]
                for other_start, other_finish in tasks:
                    self.either(finish <= other_start, other_finish <= start)
                tasks.append((start, finish))
        return self.minimized(end)

    def knapsack(self) -> Optional[Expression]:
        items = list(enumerate(self.ints(self.n, 0, 1)))
        self.require(sum(take * datum(i, side, 50) for i, take in items) <= 10 * self.n for side in range(3))
        value = sum(take * (datum(i, 0, 50) + datum(i, 1, 50) + datum(i, 9, 30)) for i, take in items)
        self.model.maximize(value)
        return value

    def salesman(self) -> Optional[Expression]:
        n = self.n
        table = [sum(abs(datum(a, axis, 100) - datum(b, axis, 100)) for axis in (1, 2))
                 for a, b in itertools.product(range(n), repeat=2)]
        cities, legs = self.ints(n, 0, n - 1), self.ints(n, 0, max(table))
        self.model.add_all_different(cities)
        self.require([cities[0] == 0, cities[1] < cities[-1]])
        for leg, (here, there) in zip(legs, itertools.pairwise([*cities, cities[0]])):
            self.model.add_element(self.variable_for(here * n + there, n * n - 1), table, leg)
        return self.minimized(sum(legs))

    def colouring(self) -> Optional[Expression]:
        count, colours = self.between(1, self.n), [self.between(0, node) for node in range(self.n)]
        self.require(colour < count for colour in colours)
        self.require(colours[a] != colours[b] for a in range(self.n) for b in range(a) if datum(a, b, 100) <= 35)
        return self.minimized(count)


def main(name: str, size: str, seconds: str) -> None:
    problem, solver, found = Problem(int(size)), cp_model.CpSolver(), itertools.count()
    pose: Callable[[], Optional[Expression]] = getattr(problem, name)
    answer = pose()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = float(seconds)
    solver.parameters.enumerate_all_solutions = answer is None
    counter = type("Counter", (cp_model.CpSolverSolutionCallback,), {"on_solution_callback": lambda _: next(found)})
    if solver.solve(problem.model, counter()) != cp_model.OPTIMAL:
        print("unfinished", seconds)
    else:
        print(next(found) if answer is None else solver.value(answer), solver.wall_time)


if __name__ == "__main__":
    main(*sys.argv[1:])
