"""What review adds to the home page and to a filing's pages."""

from collections import Counter

from django.db.models import Q
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse

from companies.access import roles_of
from companies.models import State, User
from core.events import Event
from filings import plugins
from filings.models import Status
from filings.review import assigning, comments
from filings.review.comparing import LAST_YEAR, Comparison, key_before, key_in_view, sides_of
from filings.review.desk import Desk, Selection
from filings.review.models import Digest, Standing
from filings.review.threads import thread_context
from filings.season import current_year
from filings.viewing import Viewing
from rbccalc.formula.layout import Cell, Page
from rbccalc.formula.movement import paired_pages

ROWS_AT_HOME = 5
SENTENCES = {
    comments.COMMENTED: "Commented on {on}",
    comments.RESOLVED: "Resolved a comment on {on}",
    comments.REOPENED: "Reopened a comment on {on}",
    assigning.SHARED: "Shared the filing with {state}",
    assigning.UNSHARED: "Stopped sharing the filing with {state}",
}


def register() -> None:
    plugins.tabs += [changes_tab, comments_tab]
    plugins.opening.append(open_at_comments)
    plugins.cell_notes.append(comment_marks)
    plugins.home_panels.append(desk_panels)
    plugins.next_steps += [to_read_first, next_filing]
    plugins.overview_panels += [review_panel, movement_panel]
    plugins.certify_panels.append(unresolved_notice)
    plugins.page_panels += [page_comments, page_beside_last_year]
    plugins.cell_panels.append(cell_comments)
    plugins.event_sentences |= dict.fromkeys(SENTENCES, _sentence)
    plugins.events_for_reviewers |= set(SENTENCES)


def _sentence(event: Event) -> str:
    return SENTENCES[event.kind].format(**event.data)


def _unresolved(viewing: Viewing) -> int:
    return comments.threads_for(viewing.user, viewing.filing).filter(resolved_at=None).count()


def changes_tab(viewing: Viewing) -> plugins.Tab:
    return plugins.Tab("Changes", viewing.url("review:changes"), 50)


def comments_tab(viewing: Viewing) -> plugins.Tab | None:
    if viewing.filing.latest_version_id is None:
        return None
    label = f"Comments ({count})" if (count := _unresolved(viewing)) else "Comments"
    return plugins.Tab(label, viewing.url("review:comments"), 60)


def open_at_comments(viewing: Viewing) -> str | None:
    returned = viewing.filing.status == Status.RETURNED and viewing.is_staff
    return viewing.url("review:comments") if returned and _unresolved(viewing) else None


def _cells_shown(page: Page) -> tuple[Cell, ...]:
    return (*page.cells, *(page.companion.cells if page.companion else ()))


def _on_page(page: Page) -> Q:
    return Q(page=page.id) | Q(address__in=[cell.address for cell in _cells_shown(page)])


def comment_marks(viewing: Viewing, page: Page) -> dict[str, str]:
    threads = comments.threads_for(viewing.user, viewing.filing)
    on_cells = threads.filter(_on_page(page), resolved_at=None).exclude(address="")
    counts = Counter(on_cells.values_list("address", flat=True))
    return {at: "Comment" if count == 1 else f"{count} comments" for at, count in counts.items()}


def desk_panels(request: HttpRequest) -> str:
    user, year = request.user, current_year()
    if not isinstance(user, User) or not roles_of(user).states:
        return ""
    desks = []
    for state in State.objects.filter(pk__in=roles_of(user).states):
        desk = Desk(user, state, year)
        ranked, counts = desk.listing(Selection(show=Standing.WAITING))
        first = desk.rows(ranked[:ROWS_AT_HOME])
        waiting = Digest.objects.filter(filing__state=state, standing=Standing.WAITING)
        earlier = Counter(waiting.exclude(filing__year=year).values_list("filing__year", flat=True))
        desks.append((desk, counts, first, sorted(earlier.items(), reverse=True)))
    return render_to_string("filings/review/home_panel.html", {"desks": desks}, request)


def to_read_first(request: HttpRequest, viewing: Viewing) -> str:
    """For the reviewer about to decide, and the company about to submit again."""
    filing = viewing.filing
    if not filing.state or not (viewing.can_decide or viewing.can_edit):
        return ""
    sides = sides_of(viewing)
    before = key_before(sides, key_in_view(viewing))
    context = {
        "viewing": viewing,
        "unresolved": _unresolved(viewing),
        "earlier": before and ("last year" if before == LAST_YEAR else f"version {before}"),
    }
    if viewing.can_decide:
        [row] = Desk(viewing.user, filing.state, filing.year).rows([filing.company_id])
        context |= {"row": row, "answered": len(viewing.snapshot.answered)}
    return render_to_string("filings/review/next_step.html", context, request)


def next_filing(request: HttpRequest, viewing: Viewing) -> str:
    filing = viewing.filing
    if not filing.state or not viewing.is_reviewer or filing.status == Status.SUBMITTED:
        return ""
    desk = Desk(viewing.user, filing.state, filing.year)
    rows = desk.rows(desk.listing(Selection(show=Standing.WAITING)).ids[:1])
    context = {"desk": desk, "row": rows[0] if rows else None}
    return render_to_string("filings/review/next_filing.html", context, request)


def movement_panel(request: HttpRequest, viewing: Viewing) -> str:
    sides = sides_of(viewing)
    if LAST_YEAR not in sides or viewing.snapshot.result.rcat is None:
        return ""
    comparison = Comparison(sides[LAST_YEAR], sides[key_in_view(viewing)])
    context = {"viewing": viewing, "comparison": comparison}
    return render_to_string("filings/review/movement_panel.html", context, request)


def review_panel(request: HttpRequest, viewing: Viewing) -> str:
    filing = viewing.filing
    if filing.latest_version_id is None:
        return ""
    shared = list(filing.shared_with.all())
    context = {"viewing": viewing, "unresolved": _unresolved(viewing), "shared": shared}
    if viewing.is_reviewer and filing.state:
        taken = [filing.state.pk, *(state.pk for state in shared)]
        rows = Desk(viewing.user, filing.state, filing.year).rows([filing.company_id])
        context |= {
            "row": rows[0] if viewing.is_latest and not viewing.can_decide else None,
            "assignee": rows[0].reviewer,
            "other_states": State.objects.exclude(pk__in=taken),
        }
    return render_to_string("filings/review/review_panel.html", context, request)


def unresolved_notice(request: HttpRequest, viewing: Viewing) -> str:
    if not (count := _unresolved(viewing)):
        return ""
    context = {"count": count, "url": reverse("review:comments", args=[viewing.filing.pk])}
    return render_to_string("filings/review/unresolved_notice.html", context)


def page_comments(request: HttpRequest, viewing: Viewing, page: Page) -> str:
    values = viewing.snapshot.result.values
    places = {page.id: "The whole page"} | {
        cell.address: f"{cell.address}: {cell.label}"
        for cell in _cells_shown(page)
        if cell.address in values or not cell.computed
    }
    back = viewing.url("filings:page", page.id)
    return _comments_panel(request, viewing, _on_page(page), places, back)


def cell_comments(request: HttpRequest, viewing: Viewing, cell: Cell) -> str:
    back = viewing.url("filings:cell", cell.address)
    return _comments_panel(request, viewing, Q(address=cell.address), {cell.address: ""}, back)


def _comments_panel(
    request: HttpRequest, viewing: Viewing, where: Q, places: dict[str, str], back: str
) -> str:
    if viewing.filing.latest_version_id is None:
        return ""
    threads = comments.threads_for(viewing.user, viewing.filing).filter(where)
    context = thread_context(viewing, threads) | {"places": places.items(), "back": back}
    if not (context["may_comment"] or context["unresolved"] or context["resolved"]):
        return ""
    return render_to_string("filings/review/comments_panel.html", context, request)


def page_beside_last_year(request: HttpRequest, viewing: Viewing, page: Page) -> str:
    """Not on a draft, whose figures change under the panel as they are typed."""
    if viewing.can_edit or not (earlier := viewing.last_year()):
        return ""
    paired = dict(paired_pages(earlier.snapshot.result, viewing.snapshot.result))
    if page not in paired:
        return ""
    year = viewing.filing.year
    context = {"page": page, "pairs": paired[page], "old_label": year - 1, "new_label": year}
    return render_to_string("filings/review/last_year_panel.html", context)
