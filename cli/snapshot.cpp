#include "cli/records.h"
#include "cli/shop_connection.h"
#include "formats/json.h"

namespace takt::cli {

int snapshot(const SnapshotArguments& arguments) {
  ShopConnection desk(arguments.desk);
  const Answer answer = desk.client.ask(AskSnapshot{.repool = arguments.repool});
  const TimeUnit unit = desk.context.unit;
  print(desk.json ? Json::block({{"time_unit", name_of(unit)},
                                 {"now", Json::time(answer.now, unit)},
                                 {"scenario", answer.document}})
                        .document()
                  : answer.document);
  return kDone;
}

}  // namespace takt::cli
