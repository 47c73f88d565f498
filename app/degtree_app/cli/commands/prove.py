"""Print the proof of a guarantee, measured on this instance."""

from argparse import ArgumentParser, Namespace

from degtree_app.cli import files, runs
from degtree_app.cli.names import vertex
from degtree_app.cli.watching import watching
from degtree_core.io.documents import Document, instance_of, solution_of
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.words import vertices_of
from degtree_core.proofs import CLAIMS, claim_named, demonstrate


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("claim", metavar="CLAIM", help=", ".join(CLAIMS))
    files.add_source(parser)
    add(
        "--delta",
        "-d",
        type=int,
        metavar="D",
        help="the degree bound δ (default: the file's; else 3, or 2 for mst and the paths)",
    )
    add("--root", type=vertex, metavar="NAME", help="for double-tree and kry")
    runs.add_any_option(add)
    parser.set_defaults(seed=None, time_limit=None)


def run(args: Namespace) -> None:
    claim = claim_named(args.claim)
    proof = proof_of(args.claim, args, files.read_source(args))
    print(
        f"{claim.title}, on {vertices_of(proof.solution.instance)} at δ = {proof.solution.delta}\n"
    )
    print(f"Claim: {claim.statement}\nPremise: {claim.premise}\n")
    print("".join(f"  {row}  {line}\n" for row, line in enumerate(proof.pseudocode, 1)))
    for k, step in enumerate(proof, 1):
        print(f"{k:>4}. [line {step.line}] {step.text}")


def proof_of(name: str, args: Namespace, document: Document) -> Demonstration:
    """The proof that the arguments ask for. A stored δ is used if the claim is about it."""
    claim, stored, delta = claim_named(name), solution_of(document), args.delta
    if delta is None and stored and claim.serves(stored.delta):
        delta = stored.delta
    with watching("the proof"):
        return demonstrate(instance_of(document), claim, delta, runs.options(args))
