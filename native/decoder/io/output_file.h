#pragma once

#include <string>
#include <string_view>

struct gzFile_s;

namespace decoder {

// Writes a result whole or not at all, through a temporary file and a rename. "-" is standard
// output, a device or pipe is written in place, and a name that ends in .gz is compressed.
class OutputFile {
public:
    explicit OutputFile(const std::string& path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail() const;

    std::string name_;
    std::string target_;
    std::string temporary_;
    int descriptor_ = -1;
    gzFile_s* zipped_ = nullptr;
};

// Makes a closed pipe or a size limit fail a write, and a kill remove the temporary files.
void install_signal_handlers();

}  // namespace decoder
