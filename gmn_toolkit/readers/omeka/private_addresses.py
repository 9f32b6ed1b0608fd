"""Finds the addresses and texts that would give a private or unseen resource away."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from enum import IntEnum

from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.readers.omeka.addresses import Address, Mention, mentions
from gmn_toolkit.readers.omeka.sites import Sites

_MAY_MENTION = re.compile(r"(?:/|%2[Ff])(?:item|media|resource|iiif|original|large|medium|square)")


class Privacy(IntEnum):
    PUBLIC = 0
    DOUBTFUL = 1
    PRIVATE = 2


class Concealment:
    def __init__(
        self,
        sites: Sites,
        shown: Iterable[Address],
        private: Iterable[Address],
        files: Mapping[str, bool],
        partial: Collection[str],
    ) -> None:
        """``files`` says of each stored file whether it is private.

        ``partial`` names the sites on which what was not ``shown`` may be private.
        """
        self._sites = sites
        self._shown = {(sites.name(each.site), each.number) for each in shown}
        self._private = defaultdict(set)
        for each in private:
            self._private[each.number].add(sites.name(each.site))
        self._files = files
        self._partial = partial

    def among(self, terms: Iterable[Term], vouched: Collection[Term]) -> dict[Term, Privacy]:
        """The terms that are not public. Being unseen is nothing against those ``vouched`` for."""
        found = {}
        for term in filter(_MAY_MENTION.search, terms):
            verdicts = (self._judge(each, term in vouched) for each in mentions(text_of(term)))
            if privacy := max(verdicts, default=Privacy.PUBLIC):
                found[term] = privacy
        return found

    def of_number(self, site: str | None, number: str, whole: Collection[str]) -> Privacy:
        """For a table's row. ``whole`` names the partial sites that were fetched whole."""
        if site is not None:
            is_vouched = self._sites.name(site) not in whole
            return self._judge(Mention(site, number, is_file=False, is_omekas=True), is_vouched)
        if number in self._private:
            return Privacy.PRIVATE
        is_unseen = whole and all((name, number) not in self._shown for name in whole)
        return Privacy.DOUBTFUL if is_unseen else Privacy.PUBLIC

    def _judge(self, mention: Mention, is_vouched: bool) -> Privacy:
        name = self._sites.name(mention.site)
        if mention.is_file:
            if mention.id in self._files:
                return Privacy.PRIVATE if self._files[mention.id] else Privacy.PUBLIC
        else:
            holders = self._private.get(mention.id, ())
            if name in holders:
                return Privacy.PRIVATE
            if mention.is_omekas and any(self._sites.may_be(mention.site, h) for h in holders):
                return Privacy.DOUBTFUL
            if (name, mention.id) in self._shown:
                return Privacy.PUBLIC
        return Privacy.DOUBTFUL if name in self._partial and not is_vouched else Privacy.PUBLIC
