"""Which taxon a leaf of a NEXUS tree stands for.

NEXUS ignores case, and takes a bare underscore for a blank. A leaf may also be a key of the
TRANSLATE table, or the number of a taxon in TAXLABELS.
"""

from collections.abc import Mapping, Sequence
from operator import itemgetter

from attrs import Factory, define, evolve

from wqtheory.errors import FormatError
from wqtheory.formats.text.names import unquoted
from wqtheory.formats.trees.written import WrittenTree


@define
class Taxa:
    """The taxa of a TAXA block, and those that the trees have added to them."""

    listed: tuple[str, ...] = ()
    spellings: dict[str, str] = Factory(dict)  # of the names that stand in quotes
    _known: set[str] = Factory(set)
    _by_skeleton: dict[str, list[str]] = Factory(dict)

    @classmethod
    def of(cls, labels: Sequence[str]) -> "Taxa":
        taxa = cls(tuple(map(unquoted, labels)))
        for name, label in zip(taxa.listed, labels, strict=True):
            taxa._add(name, label)
        return taxa

    def named(self, labels: Mapping[str, str]) -> dict[str, str]:
        """The taxon of each of these names, which stand together and come with their labels.

        A name that is spelled like no known taxon is a new one. Names that stand together are never
        one taxon, since some programs do tell `a` from `A`.
        """
        taxa: dict[str, str] = {}
        taken = set(labels)
        for name, label in labels.items():
            alike = [] if name in self._known else self._by_skeleton.get(_skeleton(name), [])
            if len(alike) == 1 and alike[0] not in taken:
                taxa[name] = alike[0]
                taken.add(alike[0])
            else:
                taxa[name] = name
                self._add(name, label)
        return taxa

    def _add(self, name: str, label: str) -> None:
        if name not in self._known:
            self._known.add(name)
            self._by_skeleton.setdefault(_skeleton(name), []).append(name)
            if label != name:
                self.spellings[name] = label


@define
class Leaves:
    """What the leaves of one TREES block are called."""

    _taxa: Taxa
    _meaning: dict[str, str]  # of each key, number and name that is sure to be one taxon
    _by_key: dict[str, str]  # the taxa of TRANSLATE, by the skeletons of their keys
    _declared: frozenset[str]
    _authority: str

    @classmethod
    def of(cls, taxa: Taxa, translation: Mapping[str, str]) -> "Leaves":
        """`translation` gives each key its label, as written."""
        numbers = {str(i): name for i, name in enumerate(taxa.listed, 1)}
        meaning = numbers | {name: name for name in taxa.listed}  # a name comes before a number
        names = taxa.named({unquoted(label): label for label in translation.values()})
        keys = {key: names[unquoted(label)] for key, label in translation.items()}
        by_key = {_skeleton(key): name for key, name in keys.items()}
        declared = frozenset(taxa.listed or names.values())
        authority = "TAXLABELS" if taxa.listed else "TRANSLATE"
        return cls(taxa, meaning | names | keys, by_key, declared, authority)

    def renamed(self, tree: WrittenTree) -> WrittenTree:
        keys = dict.fromkeys(filter(None, map(itemgetter(1), tree.nodes)))
        taxon = {key: self._meaning[key] for key in keys if key in self._meaning}
        if len(taxon) < len(keys) or "" in taxon.values():
            loose = [key for key in keys if key not in taxon and _skeleton(key) in self._by_key]
            taxon |= {key: self._by_key[_skeleton(key)] for key in loose}
            others = [key for key in keys if not taxon.get(key)]
            if bad := [key for key in others if key in taxon or (self._declared and key.isdigit())]:
                cause = f"the leaf {bad[0][:40]} has no name in TRANSLATE or TAXA"
                raise FormatError(cause, line=tree.line)
            labels = {name: name for name in taxon.values()}
            labels |= {key: tree.spellings.get(key, key) for key in others}
            taxon = self._taxa.named(labels) | taxon
            self._meaning |= {key: key for key in others if taxon[key] == key}
        nodes = tree.nodes
        if any(key != taxon[key] for key in keys):
            nodes = [(a, key and taxon[key], c, d, e) for a, key, c, d, e in nodes]
        strays = set(taxon.values()) - self._declared if self._declared else ()
        return evolve(
            tree,
            nodes=nodes,
            spellings=self._taxa.spellings,
            undeclared=tuple((name, self._authority) for name in sorted(strays)),
        )


def _skeleton(name: str) -> str:
    return name.replace("_", " ").lower()
