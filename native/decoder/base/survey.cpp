#include "base/survey.h"

#include <algorithm>

namespace decoder {
namespace {

Survey* running_survey = nullptr;

}  // namespace

Survey::Survey(size_t most_lines) : most_lines_(most_lines) { running_survey = this; }

Survey::~Survey() { running_survey = nullptr; }

Survey* Survey::running() { return running_survey; }

void Survey::add_failure(const std::runtime_error& failure) {
    has_failures_ = true;
    add(blame_of(failure) == Blame::lack ? "lack" : "error", failure.what());
}

void Survey::add(std::string_view kind, std::string_view message) {
    std::string row = cat(kind, "\t", message);
    std::replace(row.begin(), row.end(), '\n', ' ');
    if (seen_.insert(row).second) {
        rows_ += row + "\n";
    }
}

}  // namespace decoder
