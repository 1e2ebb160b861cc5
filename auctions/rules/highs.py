"""HiGHS, for one kind of problem: take one option of each group, within limits, at least cost."""

from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

Whole = NDArray[np.int64]

# Rows are whole numbers, so this admits nothing more, and rounding cannot shut an optimum out.
_SLACK = 0.25
_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    # On a few rows these take far longer than the search that they are meant to shorten.
    "presolve": "off",
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_detect_symmetry": False,
}


class SolverFailed(Exception):
    """No optimum was proven, so there is no award."""


@dataclass(frozen=True)
class Program:
    """Minimise `costs` with `rows` at most `limits`. Columns are options, sorted by group."""

    groups: Whole
    costs: Whole
    rows: Whole
    limits: Whole

    def allows(self, chosen: Whole) -> bool:
        """In whole numbers, so free of the solver's tolerances."""
        one_each = np.array_equal(self.groups[chosen], np.arange(self.groups[-1] + 1))
        return one_each and bool((self.rows[:, chosen].sum(axis=1) <= self.limits).all())


class Solver:
    """Solves programs until its seconds are spent."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._left = seconds
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)

    def solve(self, program: Program) -> Whole:
        """The options of a proven optimum."""
        self._highs.passModel(_model(program))
        while True:
            self._run()
            chosen = np.flatnonzero(np.array(self._highs.getSolution().col_value) > 0.5)
            if program.allows(chosen):
                return chosen
            # Its tolerance let a selection pass that is a cent too dear. Rule that one out.
            size = len(chosen)
            self._highs.addRow(0, size - 1, size, chosen.astype(np.int32), np.ones(size))

    def _run(self) -> None:
        status = highspy.HighsModelStatus.kTimeLimit
        if self._left > 0:
            before = self._highs.getRunTime()
            self._highs.setOptionValue("time_limit", self._left)
            self._highs.run()
            self._left -= self._highs.getRunTime() - before
            status = self._highs.getModelStatus()
        if status == highspy.HighsModelStatus.kTimeLimit:
            raise SolverFailed(f"The solver proved no optimum within {self._seconds:g} seconds.")
        if status != highspy.HighsModelStatus.kOptimal:
            raise SolverFailed(f"The solver stopped: {self._highs.modelStatusToString(status)}.")


def _model(program: Program) -> highspy.HighsLp:
    options, groups = len(program.groups), int(program.groups[-1]) + 1
    matrix = np.vstack([program.rows, program.groups == np.arange(groups)[:, None]])
    rows, columns = np.nonzero(matrix)
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = options, len(matrix)
    model.col_cost_ = program.costs.astype(float)
    model.col_lower_, model.col_upper_ = [0.0] * options, [1.0] * options
    model.row_lower_ = [-highspy.kHighsInf] * len(program.limits) + [1.0] * groups
    model.row_upper_ = [*(program.limits + _SLACK), *[1.0] * groups]
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = np.searchsorted(rows, np.arange(len(matrix) + 1)).tolist()
    model.a_matrix_.index_ = columns.tolist()
    model.a_matrix_.value_ = matrix[rows, columns].tolist()
    model.integrality_ = [highspy.HighsVarType.kInteger] * options
    return model
