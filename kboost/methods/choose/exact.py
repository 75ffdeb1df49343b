"""The optimum as a method. The certificate uses the same search."""

from kboost.methods.measure.optimum import optimum
from kboost.methods.method import ALL_FEATURES, Choice, Method

EXACT = Method(
    name="exact",
    title="Exact search",
    description="Tries every set. For very small networks only.",
    choose=lambda context, k, progress: Choice(optimum(context, k, progress), optimal=True),
    supports=ALL_FEATURES,
)
