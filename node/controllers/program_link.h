#pragma once

#include <memory>
#include <string>
#include <vector>

#include "node/controllers/kinds.h"

// A child process as the link to a device. docs/controllers.md describes the lines that it
// exchanges.
namespace takt::controllers {

/// How long a new child process has to write its first report.
inline constexpr Duration kFirstProgramReportTimeout = kSecond * 30;

struct ProgramSettings {
  std::vector<std::string> command;
  /// The members of the first line of its input.
  Json::Members first_line;
  /// How long it has to exit after its input has ended, before it is killed. It must be 0 unless
  /// the program heeds `send_by`, because a program could start a command in that time.
  Duration grace;
};

/// Returns the first line for a program: the machine, the timeout, and all other parameters as
/// text.
Json::Members first_line_for(const KindInput& input);

/// Starts the program in the context's directory. Destroying the link ends the program, and all the
/// processes in its group. It throws `LinkError` if the program cannot start.
std::unique_ptr<DeviceLink> run_program(const ProgramSettings& settings,
                                        const LinkContext& context);

}  // namespace takt::controllers
