#pragma once

#include <string>
#include <vector>

#include "formats/tables/table.h"

namespace takt {

struct ImportedLog {
  std::string yaml;  ///< A scenario that replays the log's orders.
  /// What the import assumed. The last note compares the real flow times with those of a replay.
  std::vector<std::string> notes;
};

/// Makes a scenario from the production log at `path`, and simulates it once to see how well it
/// fits. With `keeps_machines`, each operation stays on the machine that did it. Otherwise, any
/// machine that has done an activity may do it again. It throws `InputError` for a bad file, and
/// otherwise as `simulate` does.
ImportedLog import_production_log(const std::string& path, const SheetSettings& settings,
                                  const std::string& time_zone, bool keeps_machines);

}  // namespace takt
