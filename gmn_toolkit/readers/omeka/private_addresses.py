"""The search for addresses and texts that would give a private or unseen resource away."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from enum import IntEnum

from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.readers.omeka.addresses import Address, Mention, mentions
from gmn_toolkit.readers.omeka.sites import Sites

_MAY_MENTION = re.compile(r"(?:/|%2[Ff])(?:item|media|resource|iiif|original|large|medium|square)")


class Privacy(IntEnum):
    """How private an address is. One that is doubtful is withheld too, with a warning."""

    PUBLIC = 0
    DOUBTFUL = 1
    PRIVATE = 2


class PrivacyChecker:
    """A judge of whether addresses name public, private or possibly private resources."""

    def __init__(
        self,
        sites: Sites,
        shown: Iterable[Address],
        private: Iterable[Address],
        files: Mapping[str, bool],
        partial: Collection[str],
    ) -> None:
        """Index the resources that the exports have ``shown``, and the ``private`` ones.

        ``files`` says of each stored file whether it is private. ``partial`` names the sites on
        which what was not shown may be private.
        """
        self._sites = sites
        self._shown = {(sites.name(each.site), each.number) for each in shown}
        self._private = defaultdict(set)
        for each in private:
            self._private[each.number].add(sites.name(each.site))
        self._files = files
        self._partial = partial

    def non_public_terms(
        self, terms: Iterable[Term], assumed_public: Collection[Term]
    ) -> dict[Term, Privacy]:
        """Return the privacy of each term that mentions a private or doubtful address.

        A term in ``assumed_public`` is not doubted merely because the exports lack its resource.
        """
        found = {}
        for term in filter(_MAY_MENTION.search, terms):
            verdicts = (
                self._privacy_of(each, term in assumed_public) for each in mentions(text_of(term))
            )
            if privacy := max(verdicts, default=Privacy.PUBLIC):
                found[term] = privacy
        return found

    def privacy_of_row(self, site: str | None, number: str, whole: Collection[str]) -> Privacy:
        """Return the privacy of the resource that a table's row names by its ``o:id``.

        ``whole`` names the partial sites that were fetched whole.
        """
        if site is not None:
            is_assumed_public = self._sites.name(site) not in whole
            return self._privacy_of(
                Mention(site, number, is_file=False, is_omeka_route=True), is_assumed_public
            )
        if number in self._private:
            return Privacy.PRIVATE
        is_unseen = whole and all((name, number) not in self._shown for name in whole)
        return Privacy.DOUBTFUL if is_unseen else Privacy.PUBLIC

    def _privacy_of(self, mention: Mention, is_assumed_public: bool) -> Privacy:
        """Return the privacy of the resource or file that a mention names.

        It is doubtful if its host may be another name of a site where that number is private, or if
        a partial site's export lacks it and it is not assumed public.
        """
        name = self._sites.name(mention.site)
        if mention.is_file:
            if mention.id in self._files:
                return Privacy.PRIVATE if self._files[mention.id] else Privacy.PUBLIC
        else:
            holders = self._private.get(mention.id, ())
            if name in holders:
                return Privacy.PRIVATE
            if mention.is_omeka_route and any(self._sites.may_be(mention.site, h) for h in holders):
                return Privacy.DOUBTFUL
            if (name, mention.id) in self._shown:
                return Privacy.PUBLIC
        return (
            Privacy.DOUBTFUL if name in self._partial and not is_assumed_public else Privacy.PUBLIC
        )
