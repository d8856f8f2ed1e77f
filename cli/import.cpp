#include "cli/commands.h"
#include "study/import/log_import.h"

namespace takt::cli {

int import_log(const ImportArguments& arguments) {
  const std::string zone = arguments.time_zone.empty()
                               ? ""
                               : read_zone(option_value("--time-zone", arguments.time_zone));
  const ImportedLog log = import_production_log(arguments.file, arguments.sheet.settings(), zone,
                                                arguments.keep_machines);
  print_notes(log.notes);
  print(log.yaml);
  return kDone;
}

}  // namespace takt::cli
