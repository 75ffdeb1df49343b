"""The constants that trade the searches' time against their quality, all in one place.

Work is counted in tosses of 16 coins, so that a search gives one answer on every machine. Each
heading names the benchmarks that its constants answer to. None of them decides what is allowed.
"""

from kboost.model.options import Options


def effort_of(options: Options) -> float:
    """Return the factor on all work that the options ask for. It is 1 at the usual ε and ℓ."""
    return Options.epsilon / options.epsilon * (1 + options.ell) / (1 + Options.ell)


# Ascent for k boosts: benchmarks/ordinary.py and benchmarks/kinds.py.

WIDE_STEPS = 14  # these estimate everyone's gain; a chain of boosts grows by one person a step
NARROW_STEPS = 18  # these estimate only the contenders', which is quicker
TOLERATED_LOSS = 0.003  # the share of the boost that noise may cost; half takes twice the work
FIRST_WORK_PER_EDGE = 300  # planned before the noise is known
MIN_WORK = 3_000_000  # below this, the fixed costs of the steps prevail
MIN_WORK_PER_NODE = 30_000  # but a tiny network needs no more than this
MAX_WORK = 48_000_000  # about half a second
MAX_WORK_PER_EDGE = 24  # a larger network gets this instead, or its gains would be all noise
CACHED_NODES = 5000  # past this many, a toss misses the processor's cache and takes longer
SLOWDOWN_POWER = 0.35  # by this power of the nodes, so fewer tosses fit into the same wait
CONTENDER_SHARE = 0.7  # whoever may gain this share of the last pick's gain stays a contender
ORDERING_SHARE = 0.08  # of the search's work, for putting the picks in order
ORDERING_STAGES = 6
ORDERING_DRIFT = 0.4  # by this share, a gain is taken to differ between a prefix and the whole set
SWAP_SHARE = 0.025  # of the search's work, for each estimate of the swaps that check its end
CONFIRMING_SHARE = 0.25  # of the search's work, for each set that is compared on fresh cascades
MOST_SWAPS = 12
FEW_BOOSTS = 100  # among more, neither one swap nor one missed peak can cost much

# When `auto` searches on: benchmarks/kinds.py.

STRONG_BOOST = 2.25  # boosts that multiply the chances by more depend on one another
OVERSHOOTS = (2, 6)  # a further search for each, which first picks that many times k
DETOUR_EFFORT = 0.5
NOISY_LOSS = 0.02  # from this likely loss on, the search has plainly not told the gains apart
NOISY_EFFORT = 3  # for the search that then follows
FEW_EDGES = 5000  # up to so many, PRR-Boost is cheap enough to run in any case
HIDDEN_CHAIN = 10  # where a boost multiplies a probability by more, its gain alone says little

# The search for a plan: benchmarks/plans.py and benchmarks/kinds.py. Its steps are given in units
# of work. A unit grows with the network's edges, between two limits.

UNIT_PER_EDGE = 250
MIN_UNIT = 2_000_000
MAX_UNIT = 7_000_000
MAX_UNIT_PER_EDGE = 4  # on top of that
MAX_RAISED_UNIT = 16_000_000  # where noise costs too much, the unit is doubled up to this
TOLERATED_PLAN_LOSS = 0.01  # the share of a plan's gain, or net gain, that noise may cost
COVER_UNITS = 0.5  # for the reverse-reachable sets behind a choice of seeds
TRIAL_UNITS = 0.3  # for the ascent that tries one set of seeds
COMPARISON_UNITS = 0.2  # for the cascades that score one candidate
FINAL_UNITS = 2.0  # for the last ascent
SWAP_UNITS = 0.15  # for each estimate of the swaps that check its end
TRIAL_STEPS = 5
FINAL_STEPS = 14
ROUNDS = 3  # of new seeds and then new boosts; a hedge has twice as many to settle its weights
SEED_SHARES = (3 / 4, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32)  # of the budget, in the scan of splits
FIRST_SPEND = 20  # boosts; with a revenue, so many are bought whether or not they pay
SPEND_FACTOR = 2  # and then more and more, by this factor
NOTABLY_MORE = 1.05  # a sum is worth a trial only if it is this many times what is spent
LEAST_KEPT = 0.7  # with a revenue, the share of its spend that a step keeps even if nothing pays
SEED_CONTENDERS = 500  # besides those that the budget could buy
FEW_SEEDS = 6  # so few are swapped until no swap helps; the more there are, the better greedy is
RESTARTED_SEEDS = 6  # from each of two covers, that get an ascent of their own if boosts are strong
CHALLENGERS = 3  # the best of those ascents go on; with only one, plans are up to 7% short
MOST_SWAPPED_SEEDS = 30  # up to so many get one pass of swaps
SIDE_EFFORT = 0.5  # for each search behind a hedge, a curve, a table of doubt or a rule's cost

# The search on small networks: benchmarks/rules.py, against brute force.

SMALL_NODES = 300
SMALL_EDGES = 1000
SMALL_WORK = 100_000_000  # plans × edges × words of 64 cascades, in the search
SMALL_FINAL_WORK = 20_000_000  # in each round that compares its best plans again
SMALL_WORDS = (64, 256, 2048)  # in the search, and in those rounds
SMALL_PLANS = (2000, 40_000)  # the least and the most that are tried
SPEND_BANDS = 8  # the search keeps the best plans of each band, so cheap ones can grow

# The best allowed purchase, and coupons paid on redemption: benchmarks/rules.py.

FEW_PURCHASES = 20  # up to so many, rounding to whole purchases is worth a search
SPARE_OFFERS = 16  # of each kind, beyond those that the budget could buy
MOST_ENUMERATED = 14  # among so few offers, every set is tried
MOST_UNBUNDLED = 600  # among more offers, a rough answer takes similar ones together
BUNDLE_CUTS = 6  # by price, and again by gain; more make the rough answer better and slower
EXCHANGED_PER_KIND = 8  # offers on either side of the margin that are tried in exchanges
MOST_EXCHANGED = 120  # the same in all
EXCHANGES_PER_LIMIT = 20
LAST_RESORT_GAP = 0.05  # by this share, the answer of the integer program may miss the best
SOLVER_NODES = 200
SPEND_WORK = 5_000_000  # for measuring one plan's redemptions
MIN_SPEND_RUNS = 1000
MAX_SPEND_RUNS = 100_000
MIN_OVERSPENDING_RUNS = 30  # so many campaigns should exceed the budget, for that chance to show
ROUGH_SPEND_SHARE = 0.15  # of that work and those runs, for a plan that is only a candidate
SPEND_DEVIATIONS = 2  # a measured spend must keep its limit by so many standard errors
CLEARANCES = (0, 0.002, 0.005, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32)  # from the limits, by round
