#pragma once

#include <string>
#include <vector>

#include "formats/json.h"
#include "study/import/replay_fit.h"

// Describes how well a replay fits its log, for a person and for a script.
namespace takt {

/// One sentence with the real flow times, and with those of each replay. There is at least one.
std::string flow_time_note(const std::vector<ReplayFit>& replays);
/// A summary by order, and a table of the machines that fit worst.
std::vector<std::string> fit_notes(const ReplayFit& fit);
/// The reasons not to trust a study of the model, as sentences.
std::vector<std::string> fit_doubts(const ReplayFit& fit);

/// In these, times are in minutes, as in the scenario.
std::string order_fit_csv(const ReplayFit& fit);
std::string machine_fit_csv(const ReplayFit& fit);
Json fit_json(const ReplayFit& fit);

}  // namespace takt
