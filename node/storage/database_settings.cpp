#include "node/storage/database_settings.h"

#include <libpq-fe.h>

#include <memory>

#include "formats/json.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "formats/yaml.h"

namespace takt {

std::optional<DatabaseSettings> stored_database_settings(const NodeDirectory& node_directory,
                                                         const std::string& file) {
  const std::string path = node_directory.path() / file;
  if (!std::filesystem::exists(path)) return std::nullopt;
  const DocumentNode root = parse_yaml(decode_text(read_file(path), path), {path, 1});
  const Fields fields(root, "the database's settings",
                      {"connection", "password_file", "lease_ms", "shop", "host", "standby"});
  DatabaseSettings settings{.connection = fields["connection"].text(),
                            .shop = read_name(fields["shop"]),
                            .host = read_name(fields["host"])};
  check_connection_string(settings.connection, fields["connection"].location);
  if (const DocumentNode* name = fields.find("password_file"))
    settings.password_file = name->text();
  if (const DocumentNode* lease = fields.find("lease_ms")) {
    settings.lease =
        kMillisecond * read_integer(*lease, DatabaseSettings::kShortestLease.micros() / 1000,
                                    DatabaseSettings::kLongestLease.micros() / 1000);
  }
  if (const DocumentNode* standby = fields.find("standby")) settings.standby = read_flag(*standby);
  return settings;
}

void store_database_settings(const NodeDirectory& node_directory, const DatabaseSettings& settings,
                             const std::string& file) {
  node_directory.write(file,
                       Json::block({{"connection", settings.connection},
                                    {"password_file", Json::string_or_null(settings.password_file)},
                                    {"lease_ms", settings.lease.micros() / 1000},
                                    {"shop", settings.shop},
                                    {"host", settings.host},
                                    {"standby", settings.standby}})
                           .document());
}

void check_connection_string(const std::string& text, const SourceLocation& location) {
  // The error text of libpq can contain a password, so it is not asked for.
  const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> options(
      PQconninfoParse(text.c_str(), nullptr), PQconninfoFree);
  if (!options || text.find('\0') != std::string::npos) {
    throw InputError(location,
                     "this is not a connection string of PostgreSQL; write one such as "
                     "'host=db.example dbname=takt user=takt'");
  }
  for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
    if (option->val != nullptr && std::string_view(option->keyword).ends_with("password")) {
      throw InputError(location,
                       "the connection string has a password; put that in a file, and name the "
                       "file in 'password_file'");
    }
  }
}

}  // namespace takt
