from django.db import connection, transaction

from tests.support.racing import in_thread


def test_every_statement_sees_what_is_committed_whatever_the_servers_default(db):
    """Under one snapshot, a freeze would miss the very submission that it waited for."""
    alter = f'ALTER DATABASE "{connection.settings_dict["NAME"]}"'

    def run(statement):
        with connection.cursor() as cursor:
            cursor.execute(statement)
            return cursor.description and cursor.fetchone()[0]

    def levels():
        show = "SHOW transaction_isolation"
        return [run(show), transaction.atomic(run)(show)]

    in_thread(lambda: run(f"{alter} SET default_transaction_isolation = serializable")).result()
    try:
        assert in_thread(levels).result() == ["read committed"] * 2
    finally:
        in_thread(lambda: run(f"{alter} RESET default_transaction_isolation")).result()
