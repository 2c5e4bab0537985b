"""Changing the address that one signs in with. It lies apart because allauth's forms import `forms`."""

from allauth.account.forms import AddEmailForm
from allauth.account.models import EmailAddress
from django.http import HttpRequest


class ChangeAddressForm(AddEmailForm):
    def save(self, request: HttpRequest) -> EmailAddress:
        """Keep the present address until the new one is confirmed. allauth would drop an unconfirmed one."""
        EmailAddress.objects.filter(user=self.user).exclude(email=self.user.email).delete()
        return EmailAddress.objects.add_email(request, self.user, self.cleaned_data["email"], confirm=True)
