"""Embed a sample's text and lay out its map. Run it after editing the CSV files."""

import argparse

import numpy as np
from sklearn.neighbors import NearestNeighbors

from gaset.maps.projection import pca, tsne
from gaset_core.geometry import Floats
from gaset_io import sample
from gaset_io.embed import embed
from gaset_io.embedders import minilm

NEIGHBOURS = 10


def topic_agreement(positions: Floats, topics: list[str] | None) -> float:
    """The share of each point's neighbours on the map that have its topic."""
    labels = np.array(topics)
    neighbours = NearestNeighbors(n_neighbors=NEIGHBOURS).fit(positions).kneighbors()[1]
    return float((labels[neighbours] == labels[:, None]).mean())


def make(name: str) -> None:
    dataset = sample.text(name)
    questions, _ = embed(dataset.questions)
    answers, _ = embed(dataset.answers)
    positions = tsne(questions)
    np.savez_compressed(
        sample.embeddings_path(name),
        format_version=sample.FORMAT_VERSION,
        embedder=minilm.NAME,
        question_embedding=questions.astype(np.float16),
        answer_embedding=answers.astype(np.float16),
        positions=positions.astype(np.float32),
    )
    for method, layout in (("PCA", pca(questions)), ("t-SNE", positions)):
        agreement = topic_agreement(layout, dataset.topics)
        print(f"{method}: {agreement:.0%} of neighbours share a topic")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", help="of a folder in sample_data")
    make(parser.parse_args().name)
