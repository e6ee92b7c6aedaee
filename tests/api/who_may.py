"""Who may call each route, by its operation id. A route that is not listed here fails the tests."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    callers: frozenset
    #: To another project's manager the route's subject is simply not there.
    hidden: bool = False


_MANAGERS = frozenset({"admin", "manager"})
_PEOPLE = _MANAGERS | {"verifier", "technician", "outsider"}

PUBLIC = Rule(_PEOPLE | {"phone", "nobody", "forger"})
ANY_CALLER = Rule(_PEOPLE | {"phone"})
ANY_BUT_A_PHONE = Rule(_PEOPLE)
ANY_READER = Rule(_PEOPLE - {"technician"})
ADMINS = Rule(frozenset({"admin"}))
SESSIONS_ONLY = Rule(frozenset())
SERVICES_ONLY = Rule(frozenset({"service"}))
FIELD = Rule(_MANAGERS | {"verifier", "technician", "phone"}, hidden=True)
RECORDERS = Rule(_MANAGERS | {"technician", "phone"}, hidden=True)
READERS = Rule(_MANAGERS | {"verifier"}, hidden=True)
MANAGERS = Rule(_MANAGERS, hidden=True)

_OPERATIONS = {
    PUBLIC: """
        health capture_ready calculation_ready reporting_ready
        sign_in preview_invitation accept_invitation enrol_device
    """,
    ANY_CALLER: "get_me list_projects list_reading_kinds list_import_tables",
    ANY_BUT_A_PHONE: """
        calculate advise amendment_effects estimate quick_estimate eligibility draw_plan propose_layout
        chamber_fluxes methodologies change_effects revisions
    """,
    ANY_READER: "verify_report",
    ADMINS: """
        capture_metrics calculation_metrics reporting_metrics
        list_people change_person reset_password list_invitations invite_admin withdraw_invitation
        list_tokens create_admin_token revoke_token list_audit
        hand_over_account list_paused_tokens decide_paused_tokens list_restores declare_later_reports
    """,
    SESSIONS_ONLY: "get_session sign_out change_password",
    SERVICES_ONLY: "record_report_decision",
    FIELD: "get_field_pack list_rounds get_round",
    RECORDERS: "send_readings put_photo find_losses request_voids",
    READERS: """
        get_project get_project_summary get_dossier list_ledger_entries check_ledger list_project_audit
        list_readings count_readings get_reading get_photo get_file get_well_labels
        get_import_template list_import_mappings list_imports list_names group_readings list_acts
        list_void_requests
        get_result get_estimate get_advice what_if
        list_reports get_report get_report_pdf get_report_workbook get_report_result get_report_cad_trust
        list_exports export_folder export_table export_result export_site export_readings
    """,
    MANAGERS: """
        put_project exclude_reading put_file import_queue open_round change_round
        import_files save_import_mapping delete_import_mapping withdraw_import preview_import_withdrawal
        mend_readings confirm_readings rename_with_readings archive_project
        create_enrolment withdraw_enrolment list_devices revoke_device set_device_people decide_void_request
        list_members change_member remove_member
        invite_member list_member_invitations withdraw_member_invitation
        create_project_token list_project_tokens revoke_project_token
        list_paused_project_tokens decide_paused_project_tokens
        create_report retry_report mend_report_document withdraw_report accept_report_change
        create_webhook list_webhooks delete_webhook enable_webhook list_deliveries replay_delivery
        rotate_webhook_secret
    """,
}
RULES = {operation_id: rule for rule, listed in _OPERATIONS.items() for operation_id in listed.split()}
