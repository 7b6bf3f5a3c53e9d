"""From the plans of least loss on to the best for a goal that compiled searches cannot see in full."""

from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.model.arrays import NONE
from hsop.model.candidates import Candidate, join, new_sops, take
from hsop.model.network import KW_PER_MW
from hsop.model.problem import SEARCH_RULES, Problem
from hsop.results.alternatives import at_break_evens
from hsop.results.economics import Prices
from hsop.search.best import Best
from hsop.search.enumeration import all_plans
from hsop.search.mixes import Mix, cheaper_mixes, search_mix
from hsop.search.planner import search_best
from hsop.search.population import Population
from hsop.solver import DISPATCH, QUICK_LOCAL_SEARCH, Evaluator, neighbours
from hsop.studies.goal import NOT_JUDGED, Goal
from hsop.studies.reachable import Finished, Shortlist
from schemas.economics import EconomicsSettings

# Each rating's search starts from good plans, and so needs only this share of a usual one.
RATING_SHARE, SMALL_POPULATION, FEW_SOPS = 0.2, 6, 2
NEIGHBOURS_TRIED, MOST_EXPLORED, MOST_FAILURES, MOST_KEPT = 60, 60, 6, 2000
MOST_PLANS_WITH_OUTAGES = 400
BREAK_EVEN_ROUNDS = 3


class FurtherSearch:
    """`plans` holds all that was tried, with the goal's cost in each score and the best first."""

    def __init__(self, goal: Goal, problem: Problem, no_sop: Best, best: Best, control: Control) -> None:
        self._goal, self._problem, self._control = goal, problem, replace(control, on_progress=None)
        self._rng, self._ratings = np.random.default_rng(problem.study.seed), sorted(problem.study.sop_mva)
        self._evaluator = Evaluator(goal.priced(problem, self._ratings[0]))
        self._explored: set[bytes] = set()
        starts = join([problem.nearest_radial(), no_sop.candidate, best.candidate])
        self.plans = self._scored(starts)
        least_loss_kw = KW_PER_MW * self.plans.scores["loss"][-1]
        self._keep(self.plans)
        every = all_plans(problem, self._ratings)
        if every and not (goal.counts_outages and len(every.closed) > MOST_PLANS_WITH_OUTAGES):
            self._keep(self._scored(every))
            self._descend(self.plans)
        elif goal.by_cost and problem.sop_slots > problem.installed:
            self._search_ratings(starts, goal.prices.present_cost_of(loss_kw=least_loss_kw))
            self._descend(self.plans)
            self._search_mixes()
        else:
            self._descend(self.plans)
        for row in range(len(starts.closed)) if goal.counts_outages else ():
            self._descend(self._scored(take(starts, [row])))

    @property
    def evaluations(self) -> int:
        """The candidates solved."""
        return self._evaluator.evaluations

    @property
    def within_limits(self) -> Population:
        """The plans tried that keep the limits and have a known cost."""
        scores = self.plans.scores
        return self.plans[(scores["violation"] == 0) & (scores["cost"] < NOT_JUDGED)]

    def try_break_even_prices(self) -> None:
        """A local search at each break-even price. A plan that costs less there would take over sooner."""
        goal, tried = self._goal, set[EconomicsSettings]()
        for _ in range(BREAK_EVEN_ROUNDS):
            known = self.within_limits
            if not len(known) or self._control.stopped:
                break
            own, others = (goal.figures(each.candidates, each.scores) for each in (known[:1], known))
            for prices, row in at_break_evens(goal.prices, own, others):
                if prices.settings not in tried:
                    tried.add(prices.settings)
                    self._search_at(prices, known[[0, row]].candidates)

    def best_reachable(self, shortlist: Shortlist) -> tuple[Finished | None, Finished | None]:
        """The best plan, and the best that can be reached. Searches for that one buy no larger SOPs."""
        top, problem = self.plans[:1].candidates, self._goal.priced(self._problem)
        if self._goal.by_cost:
            ratings = top.sops["rating"][new_sops(top.sops)]
            most = {
                "max_sops": problem.installed + len(ratings),
                "new_sop_mva": ratings.max(initial=self._ratings[0]),
            }
            problem = problem.with_rules(most)
        first, chosen = shortlist.finish(top), shortlist.best_reachable(problem, top)
        return first, chosen if chosen is first else shortlist.best_of(self.plans[:].candidates, chosen)

    def _search_at(self, prices: Prices, plans: Candidate) -> None:
        ratings = plans.sops["rating"][new_sops(plans.sops)]
        rules = self._goal.priced(self._problem, ratings.max(initial=0.0), prices).rules
        most = {"max_sops": self._problem.installed + int(new_sops(plans.sops).sum(axis=1).max())}
        evaluator = self._evaluator.with_rules({name: rules[name] for name in SEARCH_RULES} | most)
        evaluator.score(seeds := join([plans, self._problem.nearest_radial()]), QUICK_LOCAL_SEARCH)
        self._keep(self._scored(seeds))

    def _search_ratings(self, starts: Candidate, least_energy_cost: float) -> None:
        """A local search for each rating, from the largest down, and a wider one where that did best."""
        problem, merits = self._problem, {}
        for rating_mva in reversed(self._ratings):
            if count := self._affordable(rating_mva, least_energy_cost):
                evaluator = self._evaluator.with_rules(self._rules(rating_mva, count))
                seeds = self._seeds(evaluator.problem, starts)
                evaluator.score(seeds, QUICK_LOCAL_SEARCH)
                self._keep(found := self._scored(seeds).best())
                merits[rating_mva] = found.scores[["violation", "cost"]].item()
                # Smaller converters would break the limits too, and those are the slowest to dispatch.
                uses_all = problem.installed + count == problem.sop_slots
                if (found.scores["violation"][0] and uses_all) or self._control.stopped:
                    break
        if merits:
            best = min(merits, key=merits.__getitem__)
            sops = int(self.plans.scores["sops"][0])
            smaller = [each for each in self._ratings if each < best][-1:] if sops <= FEW_SOPS else []
            for rating_mva in (best, *smaller):
                count = min(self._affordable(rating_mva, least_energy_cost), max(sops, FEW_SOPS))
                self._search(self._rules(rating_mva, count), starts)
        # The smallest converter saves most for its price, so it is the first to pay if prices change.
        if not self.plans.scores["sops"][0]:
            self._search(
                self._rules(self._ratings[0], 1) | {"sop_cost_mw": problem.rules["sop_cost_mw"]}, starts
            )

    def _search_mixes(self) -> None:
        """Try to meet the limits with a little less than the best plan buys, for as long as that works."""
        problem, tried = self._problem, set[Mix]()
        evaluator = self._evaluator.with_rules({"sop_cost_mw": problem.rules["sop_cost_mw"]})
        while len(leader := self.within_limits[:1]) and not self._control.stopped:
            bought_mva = leader.candidates.sops["rating"][new_sops(leader.candidates.sops)].tolist()
            mixes = cheaper_mixes(bought_mva, self._ratings, problem.sop_slots - problem.installed)
            if not (mix := next((each for each in mixes if each not in tried), None)):
                break
            tried.add(mix)
            self._keep(self._scored(search_mix(evaluator, mix, leader.candidates, self._rng)))
            if self.plans[:1].identities != leader.identities:
                self._descend(self.plans)

    def _affordable(self, rating_mva: float, least_energy_cost: float) -> int:
        """No plan loses less than the richest, so only so much is left to spend on converters."""
        leader, price = self.plans.scores[0], self._goal.prices.present_cost_of(new_mva=rating_mva)
        to_spend = np.inf if leader["violation"] else max(leader["cost"] - least_energy_cost, 0.0)
        return int(min(self._problem.sop_slots - self._problem.installed, to_spend / max(price, 1e-9)))

    def _rules(self, rating_mva: float, count: int) -> dict[str, float]:
        price_mw = self._goal.priced(self._problem, rating_mva).rules["sop_cost_mw"]
        return {
            "new_sop_mva": rating_mva,
            "sop_cost_mw": price_mw,
            "max_sops": self._problem.installed + count,
        }

    def _seeds(self, problem: Problem, starts: Candidate) -> Candidate:
        seeds = join([take(starts, [1, 2]), self.plans[:1].candidates])
        seeds.sops["edge"][:, problem.rules["max_sops"] :] = NONE
        seeds.sops["rating"][new_sops(seeds.sops)] = problem.rules["new_sop_mva"]
        seeds.set_points[:] = 0.0
        return seeds

    def _search(self, rules: dict[str, float], starts: Candidate) -> None:
        problem = self._evaluator.problem.with_rules(rules)
        if rules["max_sops"] > problem.installed and not self._control.stopped:
            problem = replace(
                problem, study=problem.study.model_copy(update={"population": SMALL_POPULATION})
            )
            found = search_best(
                problem,
                self._seeds(problem, starts),
                self._rng,
                self._control,
                RATING_SHARE,
                switches_searched=True,
            )
            self._evaluator.count(found.evaluations)
            self._keep(self._scored(found.candidate))

    def _descend(self, plans: Population) -> None:
        """Try the neighbours of the best plan that is not explored yet, until that stops gaining."""
        failures = 0
        for _ in range(MOST_EXPLORED):
            row = next((row for row, key in enumerate(plans.identities) if key not in self._explored), None)
            if row is None or failures >= MOST_FAILURES or self._control.stopped:
                break
            self._explored.add(plans.identities[row])
            merged = plans + self._neighbours(take(plans.candidates, [row]))
            order = merged.distinct_ranking()
            plans, failures = merged[order[:MOST_KEPT]], 0 if order[0] else failures + 1
        self._keep(plans)

    def _neighbours(self, plan: Candidate) -> Population:
        """Other ratings may need other switches too."""
        near = neighbours(self._evaluator, plan, NEIGHBOURS_TRIED)
        resized = take(near, (near.sops["rating"] != plan.sops["rating"]).any(axis=1))
        self._evaluator.score(resized, QUICK_LOCAL_SEARCH)
        return self._scored(join([near, resized]))

    def _scored(self, candidates: Candidate) -> Population:
        scores = self._evaluator.score(candidates, DISPATCH)
        candidates = self._problem.with_smallest_ratings(candidates)
        scores["cost"] = self._goal.costs(candidates, scores)
        return Population(np.empty((len(scores), 0)), candidates, scores)

    def _keep(self, tried: Population) -> None:
        merged = self.plans + tried
        self.plans = merged[merged.distinct_ranking()]
