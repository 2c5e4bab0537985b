"""Changing the address that one signs in with. It lies apart because allauth's forms import `forms`."""

from allauth.account.forms import AddEmailForm
from allauth.account.models import EmailAddress
from django.http import HttpRequest

from robustpop_site.accounts import services


class ChangeAddressForm(AddEmailForm):
    def save(self, request: HttpRequest) -> EmailAddress:
        """Keep the present address until the new one is confirmed. allauth would drop an unconfirmed one."""
        services.forget_other_addresses(user=self.user)
        return EmailAddress.objects.add_email(request, self.user, self.cleaned_data["email"], confirm=True)
