#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/tables/table.h"
#include "study/import/replay_fit.h"

// Makes a scenario from a production log, and says how far it can be trusted.
namespace takt {

struct ImportedLog {
  std::string yaml;  ///< A scenario that replays the log's orders.
  /// What the import assumed and inferred, and how well the replay fits.
  std::vector<std::string> notes;
  /// The reasons not to trust a study of the scenario.
  std::vector<std::string> doubts;
  /// The replay that fits best. It is empty if the shop could not be simulated.
  std::optional<ReplayFit> fit;

  /// The notes, followed by the doubts as warnings.
  std::vector<std::string> report() const;
  std::string json() const;
  /// Writes the scenario, and the fit as two tables. It throws `std::system_error`.
  void save(const std::string& directory) const;
};

/// Reads the log at `path`. `time_zone` applies to times with no offset, and may be empty. It
/// throws `InputError` for a bad file or bad options.
ImportedLog import_production_log(const std::string& path, const SheetSettings& settings,
                                  const std::string& time_zone, const ImportOptions& options);

}  // namespace takt
