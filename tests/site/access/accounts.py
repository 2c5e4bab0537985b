from robustpop_site.accounts.models import User
from robustpop_site.accounts.services import create_token
from tests.site.access.registry import ANYONE, SELF, SIGNED_IN, Route, thing
from tests.site.conftest import PASSWORD


def person(world, name):
    return User.objects.create_user(f"{name}@{world.label}.example.org".lower(), PASSWORD, name=name)


@thing
def token(world):
    return create_token(user=world.owner, name=f"{world.label} script")[0]


def confirmation(world):
    return {"email": world.caller.email if world.caller else "", "password": PASSWORD}


ROUTES = [
    Route("GET", "/me/", ANYONE),
    Route("PATCH", "/me/", SIGNED_IN, body={"name": "Changed"}),
    Route("POST", "/me/sign-out/", SIGNED_IN),
    Route("POST", "/me/password/", SIGNED_IN, body={"password": PASSWORD, "new_password": "another phrase"}),
    Route("POST", "/me/delete/", SIGNED_IN, body=confirmation),
    Route("GET", "/tokens/", SIGNED_IN),
    Route("POST", "/tokens/", SIGNED_IN, body={"name": "Script"}),
    Route("DELETE", "/tokens/{token}/", SELF),
]
