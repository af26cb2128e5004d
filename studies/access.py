"""Whose runs a person sees."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404

from companies.access import SignedInRequest, allow
from companies.models import User
from studies.models import Run


def run_or_404(user: User, run_id: UUID) -> Run:
    runs = Run.objects.visible_to(user).select_related("job", "state", "company", "created_by")
    return get_object_or_404(runs, pk=run_id)


def _own_run(request: SignedInRequest, run_id: UUID, **kwargs: Any) -> dict[str, Any]:
    return {"run": run_or_404(request.user, run_id), **kwargs}


# Gives the view `run` in place of `run_id`.
run_owner = allow(_own_run)
