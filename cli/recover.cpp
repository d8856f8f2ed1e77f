#include "cli/shop_connection.h"
#include "node/api/recovery_answers.h"
#include "node/api/recovery_client.h"

namespace takt::cli {

int recover(const RecoverArguments& arguments) {
  ShopConnection desk(arguments.desk);
  const Answer answer = recover_agent(desk.client, arguments.request);
  const AgentEntry& agent = agent_entry(arguments.request.agent, answer, desk.client.names());
  print(desk.json ? status_json(answer, desk.context)
                  : recovered_text(agent, answer, desk.context));
  return kDone;
}

}  // namespace takt::cli
