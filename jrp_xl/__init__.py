"""Joint ordering plans for many items from one supplier, within limits and supplier rules."""

from jrp_xl.errors import JrpError
from jrp_xl.model.plan import Plan
from jrp_xl.model.prices import PriceBreak
from jrp_xl.model.problem import Limit, Problem
from jrp_xl.solvers import solve

__all__ = ["JrpError", "Limit", "Plan", "PriceBreak", "Problem", "solve"]
