#include "launch/deploy/units.h"

#include <fmt/core.h>

#include "node/system/embedded_files.h"
#include "report/staged_files.h"
#include "shop/random.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::string_view kPackagedProgram = "/usr/bin/takt";

/// Escapes an address as `systemd-escape` does, so that %I in the unit expands to the address.
std::string instance_of(const std::string& peer_name) {
  std::string instance;
  for (const unsigned char c : peer_name) {
    const bool plain = std::isalnum(c) != 0 || c == '_' || c == '.' || c == ':';
    instance += c == '/' ? "-"
                : plain  ? std::string(1, static_cast<char>(c))
                         : fmt::format("\\x{:02x}", c);
  }
  return instance;
}

std::string target_unit(const Computer& computer) {
  std::string text = fmt::format("[Unit]\nDescription=Takt's agents on {}\n", computer.name);
  for (const std::string& peer_name : computer.runs)
    text += fmt::format("Wants=takt@{}.service\n", instance_of(unit_argument(peer_name)));
  return text + "\n[Install]\nWantedBy=multi-user.target\n";
}

}  // namespace

std::string unit_argument(const std::string& peer_name) {
  constexpr std::size_t kMaxInstanceLength = 255 - std::string_view("takt@.service").size();
  constexpr std::size_t kKeptBytes = 48;  // Each takes up to four characters.
  if (instance_of(peer_name).size() <= kMaxInstanceLength) return peer_name;
  std::string_view rest = peer_name;
  while (peer_name.size() - rest.size() < kKeptBytes) take_character(rest);
  return fmt::format("{}:{:016x}", peer_name.substr(0, peer_name.size() - rest.size()),
                     Random(0).of(peer_name).bits());
}

void write_units(const std::filesystem::path& folder, const Computer& computer,
                 const std::string& program) {
  std::string service(embedded_file("takt@.service").value());
  service.replace(service.find(kPackagedProgram), kPackagedProgram.size(), program);
  StagedFiles units(folder / "systemd");
  units.add("takt@.service", service);
  units.add("takt.target", target_unit(computer));
  units.commit();

  StagedFiles script(folder);
  script.add("install.sh", embedded_file("install.sh").value());
  script.commit();
  using std::filesystem::perms;
  std::filesystem::permissions(folder / "install.sh", perms::owner_exec,
                               std::filesystem::perm_options::add);
}

}  // namespace takt
