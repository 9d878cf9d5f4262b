"""Engineers' dispositions of exceptions. Entries are only ever added."""

from typing import Any

from checks.errors import Refused
from connectors.store.database import Connection, chosen_run, one, records

_THIS_JOINT = "store.key(support_id) = store.key(?) AND store.key(joint_id) = store.key(?)"


def record_disposition(
    connection: Connection, support: str, joint: str, by: str, reason: str, withdraw: bool
) -> dict[str, Any]:
    """Returns the result that it is about: `run_id`, and the `status` and `ratio` that no disposition changes."""
    if not by.strip() or not reason.strip():
        raise Refused("A disposition needs a name after --by and a reason after --reason.")
    run, ids = chosen_run(connection, None), (support.strip(), joint.strip())
    found = records(connection, f"SELECT * FROM store.joints_of({run}) WHERE {_THIS_JOINT}", *ids)
    if not found:
        raise Refused(f"Run {run} has no joint {joint} on support {support}. `requal exceptions` lists the ids.")
    result = found[0]
    if withdraw:
        if one(connection, f"SELECT action FROM store.dispositions_of({run}) WHERE {_THIS_JOINT}", *ids) != "accept":
            raise Refused(f"{support} {joint} has no acceptance to withdraw.")
    elif result["status"] == "PASS":
        raise Refused(f"{support} {joint} passes in run {run}, so there is no exception to accept.")
    connection.execute(
        """INSERT INTO store.dispositions
           SELECT coalesce(max(entry), 0) + 1, now(), ?, ?, ?, ?, ?, ?, ? FROM store.dispositions""",
        [
            "withdraw" if withdraw else "accept",
            result["support_id"],
            result["joint_id"],
            by.strip(),
            reason.strip(),
            run,
            result["version_id"],
        ],
    )
    return {"run_id": run, "status": result["status"], "ratio": result["ratio"]}
