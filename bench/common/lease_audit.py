"""Has PostgreSQL itself record who writes to each journal, and checks that record."""

from collections.abc import Iterable
from dataclasses import dataclass

JOURNAL_TABLES = ("takt_facts", "takt_events", "takt_past_orders")

# A row of the audit shares the transaction of its write, so only committed writes are in it. The
# writer is the name of the connection, which Takt sets to its name in the lease.
INSTALL = """
CREATE TABLE audit (
  number bigserial PRIMARY KEY, journal bigint, term bigint,
  writer text DEFAULT current_setting('application_name'),
  seconds numeric DEFAULT extract(epoch FROM clock_timestamp()));
CREATE FUNCTION audit_lease() RETURNS trigger LANGUAGE plpgsql AS
  'BEGIN INSERT INTO audit (journal, term) VALUES (NEW.id, NEW.term); RETURN NULL; END';
CREATE FUNCTION audit_row() RETURNS trigger LANGUAGE plpgsql AS
  'BEGIN INSERT INTO audit (journal) VALUES (coalesce(NEW.journal, OLD.journal)); RETURN NULL; END';
CREATE TRIGGER audit AFTER UPDATE ON takt_journals FOR EACH ROW EXECUTE FUNCTION audit_lease();
""" + "".join(
    f"CREATE TRIGGER audit AFTER INSERT OR UPDATE OR DELETE ON {table} "
    "FOR EACH ROW EXECUTE FUNCTION audit_row();"
    for table in JOURNAL_TABLES
)
READ = """
SELECT agent, writer, audit.term, seconds FROM audit JOIN takt_journals ON id = journal
ORDER BY number
"""


@dataclass
class Holder:
    name: str
    term: int
    last_write: float


def violations(rows: Iterable[list[str]], lease: float) -> list[str]:
    """Takes the rows of `READ`, from a time in which no process gave up its lease.

    Only the process that began a journal's latest term may write to that journal. Another may begin
    a term only `lease` seconds after the last write.
    """
    holders: dict[str, Holder] = {}
    found = []
    for agent, writer, term_text, seconds in rows:
        holder, term, now = holders.get(agent), int(term_text or 0), float(seconds)
        if holder is None:
            if term:
                holders[agent] = Holder(writer, term, now)
        elif term > holder.term:
            if writer != holder.name and now - holder.last_write < lease:
                found.append(f"{agent}: {writer} took the lease of {holder.name} too early")
            holders[agent] = Holder(writer, term, now)
        elif writer != holder.name or 0 < term < holder.term:
            found.append(f"{agent}: {writer} wrote in term {holder.term}, of {holder.name}")
        else:
            holder.last_write = now
    return found
