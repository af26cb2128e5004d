"""The one state or one company to which a run is private."""

from dataclasses import dataclass

from companies.access import roles_of
from companies.models import Company, State, User


@dataclass(frozen=True)
class Owner:
    state: State | None = None
    company: Company | None = None

    def __str__(self) -> str:
        return f"{self.state} reviewers" if self.state else str(self.company)

    @property
    def key(self) -> str:
        holder = self.state or self.company
        assert holder is not None
        return f"{holder._meta.model_name}-{holder.pk}"


def owners_for(user: User) -> list[Owner]:
    roles = roles_of(user)
    return [
        *(Owner(state=state) for state in State.objects.filter(pk__in=roles.states)),
        *(Owner(company=company) for company in Company.objects.filter(pk__in=roles.companies)),
    ]
