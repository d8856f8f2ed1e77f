#include "node/controllers/driver_settings.h"

#include "coordinator/settings/house_rules.h"
#include "formats/scenario/sections.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "formats/yaml.h"
#include "formats/yaml_writer.h"

namespace takt {
namespace {

DocumentNode read_driver_file(const NodeDirectory& node_directory) {
  const std::string path = node_directory.path() / NodeDirectory::kControllerSettings;
  return parse_yaml(decode_text(read_file(path), path), {path, 1});
}

Fields driver_fields(const DocumentNode& root) {
  return Fields(root, "a driver's settings", {"heartbeat", "controller"});
}

}  // namespace

std::string controller_settings(const RuleSpec& controller, Duration heartbeat) {
  Yaml settings = Yaml::map(Yaml::Layout::block);
  settings.add("type", controller.name);
  for (const Parameter& parameter : controller.parameters)
    settings.add(parameter.key, parameter.value);
  return Yaml::map(Yaml::Layout::block)
      .add("heartbeat", format_duration(heartbeat, TimeUnit::second) + "s")
      .add("controller", std::move(settings))
      .document();
}

RuleSpec stored_controller(const NodeDirectory& node_directory) {
  const DocumentNode root = read_driver_file(node_directory);
  return read_rule_spec(driver_fields(root)["controller"], "type", {});
}

DriverSettings read_driver_settings(const NodeDirectory& node_directory, const std::string& machine,
                                    TimeUnit unit) {
  const DocumentNode root = read_driver_file(node_directory);
  const Fields fields = driver_fields(root);
  Scenario shop{.unit = unit};
  DocumentNode network{.kind = DocumentNode::Kind::map, .children = {fields["heartbeat"]}};
  read_network(network, shop);
  return {link_timing(shop.network.heartbeat),
          read_controller(read_rule_spec(fields["controller"], "type", {}), machine, unit)};
}

}  // namespace takt
