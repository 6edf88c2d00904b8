"""Prints a random 3-CNF formula with 1000 variables and 2000 clauses, always the same one."""

import random

VARIABLES, CLAUSES = 1000, 2000

chance = random.Random(1)
print("p cnf", VARIABLES, CLAUSES)
for _ in range(CLAUSES):
    print(*(v * chance.choice((-1, 1)) for v in chance.sample(range(1, VARIABLES + 1), 3)), 0)
