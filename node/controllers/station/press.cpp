#include "node/controllers/station/press.h"

#include <fmt/core.h>

#include <utility>

#include "formats/scenario/terms_reader.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

const std::string& read_picked_name(const DocumentNode& node) {
  if (node.is_scalar() && !node.is_json_string) throw node.bad_value("write it in quotes");
  return read_name(node);
}

std::optional<Quantity> read_reported(const DocumentNode* node) {
  if (node == nullptr) return std::nullopt;
  if (node->is_json_string) throw node->bad_value("write a number, without quotes");
  return read_quantity(*node, 0);
}

}  // namespace

Press Press::read(const DocumentNode& body, std::string user) {
  const Fields fields(body, "a press", {"action", "id", "made", "scrapped", "order", "operation"});
  const auto action = static_cast<Action>(read_word(
      fields["action"], {"start", "done", "fail", "down", "up", "pause", "resume", "pick"}));
  for (const DocumentNode& entry : body.entries()) {
    const bool is_for_done = entry.key == "made" || entry.key == "scrapped";
    const bool is_for_pick = entry.key == "order" || entry.key == "operation";
    if ((is_for_done && action != Action::done) || (is_for_pick && action != Action::pick)) {
      throw entry.error(fmt::format("{} is only for the action '{}'; remove it", quote(entry.key),
                                    is_for_done ? "done" : "pick"));
    }
  }
  Press press{.action = action,
              .made = read_reported(fields.find("made")),
              .scrapped = read_reported(fields.find("scrapped")),
              .user = std::move(user)};
  if (action == Action::pick) {
    press.pick.order_id = read_picked_name(fields["order"]);
    if (const DocumentNode* operation = fields.find("operation"))
      press.pick.operation = read_picked_name(*operation);
  } else if (action != Action::down && action != Action::up) {
    press.id = read_integer(fields["id"], 1);
  }
  return press;
}

}  // namespace takt
