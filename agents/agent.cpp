#include "agents/agent.h"

namespace takt {

std::optional<Message> Turn::delegate(BackgroundTask task) {
  if (!effects_->runs_tasks) return task();
  effects_->tasks.push_back(std::move(task));
  return std::nullopt;
}

void Turn::store(Fact fact) {
  store_lazily(std::move(fact));
  effects_->must_sync = has_journal();
}

void Turn::erase(const FactKey& key) {
  erase_lazily(key);
  effects_->must_sync = has_journal();
}

void Turn::store_lazily(Fact fact) {
  if (has_journal()) effects_->entries.push_back({key_of(fact), std::move(fact)});
}

void Turn::erase_lazily(const FactKey& key) {
  if (has_journal()) effects_->entries.push_back({key, std::nullopt});
}

}  // namespace takt
