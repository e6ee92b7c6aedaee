from tests.browser.office.sites import Site


def test_a_manager_rotates_a_webhooks_secret(installation, signed_in):
    site = Site(installation, readings=False)
    # Nothing happens in this project, so the address is never called.
    made = site.client.reporting.create_webhook(site.id, "https://registry.invalid/hooks")
    office = signed_in(site, "manager", "integrations")

    office.row("registry.invalid").press("New secret")
    assert office.flaws() == []
    office.dialog.press("Make the new secret")
    secret = office.dialog.field("Signing secret").input_value()
    office.dialog.press("Done")

    assert secret.startswith("whsec_")
    assert secret != made.secret
    office.row("registry.invalid").shows("The old secret signs too until")
    site.client.reporting.delete_webhook(site.id, made.id)
