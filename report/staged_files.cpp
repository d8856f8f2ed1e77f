#include "report/staged_files.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>
#include <utility>

namespace takt {
namespace {

namespace fs = std::filesystem;

std::system_error cannot_write(const fs::path& path, int error) {
  return {error, std::generic_category(), fmt::format("cannot write '{}'", path.string())};
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

}  // namespace

StagedFiles::StagedFiles(fs::path directory) : directory_(std::move(directory)) {
  try {
    make_directories();
  } catch (...) {
    discard();
    throw;
  }
}

StagedFiles::~StagedFiles() {
  discard();
}

void StagedFiles::add(const std::string& name, std::string_view text) {
  const fs::path target = directory_ / name;
  std::error_code ignored;
  // A rename onto a directory would fail, and by then other files may have been replaced.
  if (fs::is_directory(target, ignored)) throw cannot_write(target, EISDIR);

  names_.push_back(name);
  // A killed process that had the same process id may have left this file behind.
  fs::remove(temporary(name), ignored);
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(temporary(name).c_str(), "wxe"));
  const bool stored = file && std::fwrite(text.data(), 1, text.size(), file.get()) == text.size() &&
                      std::fflush(file.get()) == 0 && fsync(fileno(file.get())) == 0;
  if (!stored) throw cannot_write(target, errno);
}

void StagedFiles::commit() {
  for (const std::string& name : names_) {
    std::error_code error;
    fs::rename(temporary(name), directory_ / name, error);
    if (error) throw cannot_write(directory_ / name, error.value());
  }
  names_.clear();
  made_.clear();
}

void StagedFiles::make_directories() {
  fs::path path;
  for (const fs::path& step : directory_) {
    path /= step;
    std::error_code error;
    if (fs::create_directory(path, error)) made_.insert(made_.begin(), path);
    if (error) throw cannot_write(directory_, error.value() == EEXIST ? ENOTDIR : error.value());
  }
}

void StagedFiles::discard() const {
  std::error_code ignored;
  for (const std::string& name : names_) fs::remove(temporary(name), ignored);
  for (const fs::path& made : made_) fs::remove(made, ignored);  // only if it is empty
}

fs::path StagedFiles::temporary(const std::string& name) const {
  return directory_ / fmt::format(".{}.{}.partial", name, getpid());
}

}  // namespace takt
