#include "cli/backup.h"

#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.h"
#include "formats/json.h"
#include "node/backup/backup.h"
#include "node/backup/restore.h"

namespace takt::cli {
namespace {

std::string manifest_json(const BackupManifest& manifest, const Json::Members& more) {
  Json::Members members{{"shop", manifest.shop},
                        {"host", manifest.host},
                        {"created", manifest.created},
                        {"journals", Json::array(manifest.journals)},
                        {"journals_in_postgresql", Json::array(manifest.journals_in_postgresql)}};
  members.insert(members.end(), more.begin(), more.end());
  return Json::block(members).document();
}

std::string manifest_text(const BackupManifest& manifest) {
  const std::size_t count = manifest.journals.size();
  std::string text =
      fmt::format("It has the keys, the settings and {} journal{} of {}, as of {}.\n", count,
                  count == 1 ? "" : "s", manifest.host, manifest.created);
  if (manifest.journals_in_postgresql.empty()) return text;
  return text + fmt::format(
                    "It does NOT have these journals, which are in PostgreSQL and need that "
                    "server's own backup: {}.\n",
                    fmt::join(manifest.journals_in_postgresql, ", "));
}

std::string restore_text(const BackupArguments& arguments, const RestoreResult& result) {
  std::string text = fmt::format("Restored {} to {}.\n{}", arguments.file, arguments.state,
                                 manifest_text(result.manifest));
  if (result.replaced)
    text += fmt::format("What was there is now in {}.\n", result.replaced->string());
  text += "Start the agents, with this computer's install.sh or: systemctl start takt.target\n";
  if (result.to_recover.empty()) return text;
  text += "They serve nothing until you have run this on the coordinator's computer:\n";
  // The recovery of the coordinator or a stage includes all others. That of a machine does not.
  const auto& agents = result.to_recover;
  const auto first = std::ranges::find_if(
      agents, [](const std::string& agent) { return !agent.starts_with("machine/"); });
  for (const std::string& agent : first == agents.end() ? agents : std::vector{*first})
    text += fmt::format("  takt recover '{}'\n", agent);
  return text;
}

}  // namespace

int backup(const BackupArguments& arguments) {
  const BackupResult result = make_backup(StateDirectory(arguments.state), arguments.file);
  print_notes(result.notes);
  print(arguments.json
            ? manifest_json(result.manifest, {{"file", arguments.file}, {"bytes", result.bytes}})
            : fmt::format("Wrote and checked {}, {} bytes. Keep it secret.\n{}", arguments.file,
                          result.bytes, manifest_text(result.manifest)));
  return kDone;
}

int restore(const BackupArguments& arguments) {
  const RestoreResult result =
      restore_backup(arguments.file, StateDirectory(arguments.state),
                     {.replace = arguments.replace, .no_work_since = arguments.no_work_since});
  print_notes(result.notes);
  const Json replaced = result.replaced ? Json(result.replaced->string()) : Json();
  print(arguments.json
            ? manifest_json(result.manifest, {{"state", arguments.state},
                                              {"replaced", replaced},
                                              {"to_recover", Json::array(result.to_recover)}})
            : restore_text(arguments, result));
  return kDone;
}

}  // namespace takt::cli
