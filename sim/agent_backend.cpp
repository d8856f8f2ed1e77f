#include "sim/agent_backend.h"

namespace takt {
namespace {

class InProcessBackend final : public AgentBackend {
 public:
  explicit InProcessBackend(const std::vector<AgentSettings>& settings) {
    agents_.reserve(settings.size());
    for (const AgentSettings& agent_settings : settings)
      agents_.push_back(make_agent(agent_settings));
  }

  Agent& agent(std::size_t index) override { return *agents_.at(index); }
  void finish_round(Clocks /*clocks*/, Effects& /*effects*/) override {}
  int processes() const override { return 0; }

 private:
  std::vector<std::unique_ptr<Agent>> agents_;
};

}  // namespace

std::unique_ptr<AgentBackend> make_in_process_backend(const std::vector<AgentSettings>& settings,
                                                      const Names& /*names*/) {
  return std::make_unique<InProcessBackend>(settings);
}

}  // namespace takt
