"""Who may use the studies, and whose runs they see."""

from typing import Any
from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404

from companies.access import Roles, SignedInRequest, allow, roles_of
from companies.models import User
from studies.models import Run


def may_run_studies(roles: Roles) -> bool:
    return bool(roles.companies or roles.states)


def run_or_404(user: User, run_id: UUID) -> Run:
    runs = Run.objects.visible_to(user).select_related("job", "state", "company", "created_by")
    return get_object_or_404(runs, pk=run_id)


def _holder_of_a_role(request: SignedInRequest, **kwargs: Any) -> dict[str, Any]:
    if not may_run_studies(roles_of(request.user)):
        raise Http404
    return kwargs


def _own_run(request: SignedInRequest, run_id: UUID, **kwargs: Any) -> dict[str, Any]:
    return {"run": run_or_404(request.user, run_id), **kwargs}


studies_user = allow(_holder_of_a_role)
# Gives the view `run` in place of `run_id`.
run_owner = allow(_own_run)
