#pragma once

#include <optional>
#include <string>

#include "cli/arguments.h"

// The subcommands that write a running shop out: as it stands, and as it was. They behave as
// commands.h describes.
namespace takt::cli {

struct SnapshotArguments {
  ConnectionArguments desk;
  bool repool = false;
};

struct ReportArguments {
  ConnectionArguments desk;
  std::string out;
  std::optional<std::string> from;
  std::optional<std::string> to;
};

int snapshot(const SnapshotArguments& arguments);
int report(const ReportArguments& arguments);

}  // namespace takt::cli
