#pragma once

#include <filesystem>
#include <functional>
#include <string>

// Creates, moves and replaces the files of a journal in SQLite. No process may have the journal
// open. Each call takes the path of `journal.db`, and throws `DiskError` if the disk fails.
namespace takt {

/// Whether any of a journal's files is there, even if the journal itself is not.
bool has_journal_files(const std::string& path);
void remove_journal_files(const std::string& path);

/// Moves a journal's files to a new folder beside them, `journal.LABEL-N`, and returns its path.
/// The path is empty if there were no files.
std::filesystem::path set_journal_aside(const std::string& path, const std::string& label);

/// Sets a journal aside as above, and puts a new one in its place. `write` gets the path at which
/// it must make the new journal, and must close it. After a crash at any point, and then
/// `finish_replacing_journal`, either the old files are in place or the whole new journal is.
std::filesystem::path replace_journal_files(const std::string& path, const std::string& label,
                                            const std::function<void(const std::string&)>& write);
void finish_replacing_journal(const std::string& path);

/// Makes the creation, renaming or removal of a file survive a loss of power. Unlike the others, it
/// throws `std::system_error`.
void sync_folder_of(const std::filesystem::path& file);

}  // namespace takt
