import requests
from playwright.sync_api import expect

from tests.live import PASSWORD


def test_an_account_from_sign_up_to_deletion(new_visitor):
    visitor = new_visitor(signed_in=False)
    page = visitor.open("/accounts/signup/?next=/account")
    page.get_by_label("Your name").fill("Ada Example")
    page.get_by_label("Email").fill("ada-account@example.org")
    page.get_by_label("Password").fill("password")
    page.get_by_role("button", name="Sign up").click()
    expect(page.get_by_text("too common")).to_be_visible()
    visitor.check_page("sign-up")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign up").click()

    page.get_by_role("button", name="New token").click()
    page.get_by_label("What is it for?").fill("Nightly import")
    page.get_by_role("button", name="Make the token").click()
    token = page.get_by_role("textbox", name="Token").input_value()
    page.get_by_role("button", name="Done").click()

    def status():
        with requests.Session() as script:
            script.trust_env = False
            return script.get(
                f"{visitor.url}/api/v1/teams/", headers={"Authorization": f"Bearer {token}"}
            ).status_code

    assert status() == 200
    visitor.check_page("account")
    page.get_by_role("button", name="Revoke Nightly import").click()
    page.get_by_role("button", name="Revoke the token").click()
    expect(page.get_by_text("No tokens")).to_be_visible()
    assert status() == 401

    page.get_by_role("link", name="Change password").click()
    page.get_by_label("Current password").fill(PASSWORD)
    for label in ("New password", "New password (again)"):
        page.get_by_label(label, exact=True).fill("a brand new phrase")
    page.get_by_role("button", name="Change password").click()
    expect(page.get_by_text("Password successfully changed")).to_be_visible()
    visitor.check_page("password")

    page.get_by_role("link", name="Back to your account").click()
    page.get_by_role("button", name="Delete my account").click()
    page.get_by_label("to confirm").fill("ada-account@example.org")
    page.get_by_label("Your password").fill("a brand new phrase")
    page.get_by_role("button", name="Delete it for good").click()
    page.get_by_role("banner").get_by_role("link", name="Sign in").click()
    page.get_by_label("Email").fill("ada-account@example.org")
    page.get_by_label("Password").fill("a brand new phrase")
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("alert")).to_contain_text("not correct")
    visitor.check_page("sign-in")


def test_the_api_reference_works_under_the_policy(visitor):
    page = visitor.open("/api/v1/docs/")
    page.locator(".opblock-tag", has_text="teams").click()
    visitor.check_page("reference")
    page.get_by_role("button", name="Make a team").click()
    page.get_by_role("button", name="Try it out").click()
    page.locator("textarea").fill('{"name": "From the reference"}')
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("201")
    assert visitor.api.get("teams/", search="reference")["count"] == 1


def test_the_admin_works_under_the_policy(new_visitor, stack):
    stack.manage("createsuperuser", "--no-input", "--email", "operator@example.org")
    link = stack.manage("password_link", "operator@example.org", "--url", stack.url).strip()
    visitor = new_visitor(signed_in=False)
    page = visitor.open(link)
    for label in ("New password", "New password (again)"):
        page.get_by_label(label, exact=True).fill(PASSWORD)
    page.get_by_role("button", name="Change password").click()
    page.wait_for_url(lambda url: "/accounts/" not in url)
    visitor.open("/teams")  # An account made by a command gets its team when a page first asks for it.
    expect(page.get_by_role("table", name="Your teams").get_by_role("link")).to_have_text(["Personal"])
    visitor.open("/admin/teams/team/?q=operator@example.org")
    page.get_by_role("link", name="Personal", exact=True).click()
    page.get_by_label("Name:").fill("Operations")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("was changed successfully")).to_be_visible()
