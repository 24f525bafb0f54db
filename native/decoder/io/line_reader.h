#pragma once

#include <string>
#include <string_view>

#include "base/error.h"
#include "io/input_file.h"
#include "io/unicode.h"

namespace decoder {

// The one place where text is decoded. It takes gzip, byte-order marks, UTF-16 and UTF-32, any
// line ending and a missing last newline; lines come out in NFC, without trailing blanks.
class LineReader {
public:
    // Leave normalize off for files that hold paths, which must keep their bytes.
    explicit LineReader(const std::string& path, bool normalize = true)
        : file_(path), normalize_(normalize) {}

    // The line lasts until the next call.
    bool next(std::string_view& line);

    const std::string& name() const { return file_.name(); }
    size_t line_number() const { return line_number_; }  // of the last line read, from 1
    std::string place() const { return cat(name(), ":", line_number_); }
    InputError error(std::string_view cause) const { return InputError(cat(place(), ": ", cause)); }
    void cancel() { file_.cancel(); }

private:
    bool next_raw(std::string_view& line);
    void fill();

    InputFile file_;
    bool normalize_;
    bool started_ = false;
    bool exhausted_ = false;
    char terminator_ = 0;
    Encoding encoding_;
    std::string wide_;
    std::string buffer_;
    std::string normalized_;
    size_t start_ = 0;
    size_t line_number_ = 0;
};

}  // namespace decoder
