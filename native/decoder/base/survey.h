// A run stops at its first fault. Under -check, a Survey takes note of it and the same readers go
// on, so that what is checked is what would be run.
#pragma once

#include <string>
#include <unordered_set>

#include "base/error.h"

namespace decoder {

// While one exists it is the running one. For one thread.
class Survey {
public:
    // Of each table and language model, at most so many lines are read.
    explicit Survey(size_t most_lines);
    Survey(const Survey&) = delete;
    Survey& operator=(const Survey&) = delete;
    ~Survey();

    // Null in an ordinary run.
    static Survey* running();

    size_t most_lines() const { return most_lines_; }

    void add_failure(const std::runtime_error& failure);
    void add_warning(std::string_view message) { add("warning", message); }
    void add_read(std::string_view file, std::string_view amount) {
        add("read", cat(file, ": ", amount));
    }

    bool has_failures() const { return has_failures_; }
    // A line for each finding: error, lack, warning or read; a tab; and the message.
    const std::string& rows() const { return rows_; }

private:
    void add(std::string_view kind, std::string_view message);

    size_t most_lines_;
    bool has_failures_ = false;
    std::string rows_;
    std::unordered_set<std::string> seen_;
};

// Throws the error, unless a survey takes it.
template <class Error>
void complain(const Error& error) {
    if (Survey::running() == nullptr) {
        throw error;
    }
    Survey::running()->add_failure(error);
}

// Runs work. False if it failed and a survey took the failure.
template <class Work>
bool attempt(const Work& work) {
    try {
        work();
        return true;
    } catch (const std::runtime_error& failure) {
        if (Survey::running() == nullptr) {
            throw;
        }
        Survey::running()->add_failure(failure);
        return false;
    }
}

}  // namespace decoder
