from kboost.figures.prr.layout import layout_of
from kboost.figures.prr.scenes import drawing_of
from kboost.figures.prr.slides import slides_of
from kboost.studies.prr.excerpt import MAX_NODES, MAX_OUTSIDERS


def check_pictures(example, earlier=None, most_nodes=MAX_NODES + MAX_OUTSIDERS):
    """Every slide can be drawn, in bounds, with no two nodes in one place."""
    layout, trace = layout_of(example, earlier), example.trace
    slides = slides_of(example, trace.final.critical)
    assert len(slides) <= 21
    assert len(example.nodes) <= most_nodes
    assert any(trace.kind in slide.title for slide in slides)
    for scene in (side for slide in slides for side in (slide.left, slide.right)):
        drawing = drawing_of(example, layout, scene)
        ids = {node.id for node in drawing.nodes}
        assert len({(node.x, node.y) for node in drawing.nodes}) == len(ids)
        assert all(-1e-9 <= at <= 1 + 1e-9 for node in drawing.nodes for at in (node.x, node.y))
        assert all({edge.source, edge.target} <= ids for edge in drawing.edges)
