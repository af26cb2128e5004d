from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from django.core.files.uploadedfile import SimpleUploadedFile

from companies import directory
from companies.models import ApiToken
from companies.people import add_person, grant_company_role
from companies.tokens import issue_token
from tests.support.sampling import ADMIN, EVERYONE, SIGNED_IN, Sample


def samples(people):
    return [*signing_in(people), *administering(people)]


def signing_in(people):
    _, link = add_person("newcomer@example.com", "Test Newcomer", None)
    issue_token(people.signer, "Nightly export")
    for role in SIGNED_IN:
        RecoveryCodes.activate(getattr(people, role))
    return [
        Sample("account_login", allowed=EVERYONE),
        Sample("account_logout", allowed=EVERYONE),
        Sample("demo_sign_in", allowed=EVERYONE, post={"email": people.signer.email}, status=404),
        Sample("accept_invitation", [link.split("/")[-2]], allowed=EVERYONE),
        Sample("account", allowed=SIGNED_IN),
        Sample("revoke_token", [ApiToken.objects.get().pk], allowed={"signer"}, post={}),
        Sample("account_change_password", allowed=SIGNED_IN),
        Sample("account_reauthenticate", allowed=SIGNED_IN),
        Sample("account_reset_password", allowed=EVERYONE),
        Sample("account_reset_password_done", allowed=EVERYONE),
        Sample("account_reset_password_from_key", ["1", "expired"], allowed=EVERYONE),
        Sample("account_reset_password_from_key_done", allowed=EVERYONE),
        Sample("mfa_index", allowed=SIGNED_IN),
        Sample("mfa_authenticate", allowed=EVERYONE),
        Sample("mfa_reauthenticate", allowed=SIGNED_IN),
        Sample("mfa_activate_totp", allowed=SIGNED_IN),
        Sample("mfa_deactivate_totp", allowed=()),
        Sample("mfa_view_recovery_codes", allowed=SIGNED_IN),
        Sample("mfa_generate_recovery_codes", allowed=SIGNED_IN),
    ]


def administering(people):
    admin, company, signer, reviewer = people.admin, people.company, people.signer, people.reviewer
    values = {"name": "Example Group", "code": "9001", "lead_state": people.state}
    group = directory.save_group(None, values, admin)
    directory.save_company(company, {"group": group}, admin)
    invited, _ = add_person("invited@example.com", "Test Invited", admin)
    grant_company_role(invited, company, "preparer", admin)
    spreadsheet = SimpleUploadedFile("list.csv", b"NAIC code,Company name,State\n99903,New,CT\n")
    pages = {
        "overview": [],
        "log": [],
        "settings": [],
        "companies": [],
        "add_company": [],
        "load": [],
        "load_preview": [],
        "export": [],
        "company": [company.pk],
        "edit_company": [company.pk],
        "domicile": [company.pk],
        "add_company_person": [company.pk],
        "groups": [],
        "add_group": [],
        "group": [group.pk],
        "states": [],
        "state": ["CT"],
        "add_reviewer": ["CT"],
        "people": [],
        "add_person": [],
        "person": [invited.pk],
        "rename": [signer.pk],
        "grant": [signer.pk],
    }
    actions = {
        "remove_company_role": [signer.pk, signer.company_roles.get().pk],
        "remove_reviewer_role": [reviewer.pk, reviewer.reviewer_roles.get().pk],
        "invite_again": [invited.pk],
        "act": [signer.pk, "deactivate"],
    }
    return [
        *(Sample(f"companies:{name}", args, allowed=ADMIN) for name, args in pages.items()),
        *(
            Sample(f"companies:{name}", args, allowed=ADMIN, post={})
            for name, args in actions.items()
        ),
        Sample("companies:log", query="format=csv&q=example", allowed=ADMIN),
        Sample("companies:load", allowed=ADMIN, post={"file": spreadsheet}),
    ]
