#include <algorithm>

#include "formats/scenario/sections.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

/// A scenario is copied and printed, so it must be refused before libpq parses it at `takt deploy`.
bool has_password(std::string connection) {
  std::erase_if(connection, [](unsigned char c) { return std::isspace(c) != 0; });
  if (lower_case(connection).find("password=") != std::string::npos) return true;
  const std::size_t scheme = connection.find("://");
  if (scheme == std::string::npos) return false;
  // As in libpq, a URI's user and password end at an '@' that comes before any '/'.
  const std::string rest = connection.substr(scheme + 3);
  const std::size_t end = rest.find_first_of("@/");
  return end != std::string::npos && rest[end] == '@' && rest.find(':') < end;
}

const std::string& read_connection(const DocumentNode& node) {
  if (trim(node.text()).empty())
    throw node.bad_value("write a connection string, such as 'host=db.example dbname=takt'");
  if (!has_password(node.text())) return node.text();
  throw node.error(
      "the connection string has a password; put that in a file on each computer, and name the "
      "file in 'password_file'");
}

}  // namespace

void read_database(const DocumentNode& node, Scenario& scenario) {
  if (node.is_scalar()) {
    scenario.database = {.connection = read_connection(node), .location = node.location};
    return;
  }
  const Fields fields(node, "the database", {"connection", "password_file", "lease"});
  JournalDatabase database{.connection = read_connection(fields["connection"]),
                           .location = node.location};
  if (const DocumentNode* file = fields.find("password_file"))
    database.password_file = read_name(*file);
  if (const DocumentNode* lease = fields.find("lease"))
    database.lease = read_time(*lease, scenario);
  scenario.database = std::move(database);
}

}  // namespace takt
