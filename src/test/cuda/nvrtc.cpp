// Stands in for libnvrtc: g++ compiles the source that it is given into a host library, which is kept by its hash.
// With STANDIN_NVRTC, the folder of NVIDIA's own NVRTC, the source first goes through that and ptx.py.
#include <dlfcn.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <regex>
#include <set>

#include "standin.h"

using namespace standin;
namespace fs = std::filesystem;

namespace {

constexpr Codes NVRTC = {3 /* INVALID_INPUT */, 11 /* INTERNAL_ERROR */};
constexpr int INVALID_OPTION = 5, COMPILATION = 6, BUILTIN_FAILURE = 7;
const std::set<int> TARGETS = {50, 52, 53, 60, 61, 62, 70, 72, 75, 80, 86, 87, 89, 90};

struct Program {
    std::string source;
    std::map<std::string, std::string> headers;
    std::string log, image;
};

std::map<void*, Program> programs;

Program& programOf(void* handle) {
    requireHandle(handle, "program");
    return programs[handle];
}

fs::path libraryFolder() {
    Dl_info self;
    dladdr(&programs, &self);
    return fs::absolute(self.dli_fname).parent_path();
}

std::string allText(const Program& program) {
    std::string text = program.source;
    for (const auto& [name, header] : program.headers) text += name + header;
    return text;
}

std::string exports(const Program& program) {
    const std::string text = allText(program);
    const std::regex kernel("\nKERNEL (\\w+)\\("), bounds("__launch_bounds__\\((\\d+),");
    std::smatch bound;
    const std::string threads = std::regex_search(text, bound, bounds) ? bound.str(1) : "1024";
    std::string lines;
    for (std::sregex_iterator found(text.begin(), text.end(), kernel), end; found != end; ++found) {
        lines += "\nSTANDIN_EXPORT(" + found->str(1) + ", " + threads + ")";
    }
    return lines + "\n";
}

// The command that leaves kernel.cpp for g++.
std::string translation(const std::string& target) {
    if (!getenv("STANDIN_NVRTC")) return "cat kernel.cu exports >kernel.cpp";
    // The real compiler must not find the stand-in for the driver.
    return "LD_LIBRARY_PATH= python3 -B ../../ptx.py " + target + (knobs[PLANTED_FAULT] ? " --spoil" : "") +
           " >kernel.cpp";
}

// Builds apart and renames, as several processes may want the same module.
bool build(Program& program, const std::string& translate, const fs::path& library) {
    const fs::path work = library.string() + "." + std::to_string(getpid());
    fs::create_directories(work);
    std::ofstream(work / "kernel.cu") << program.source;
    std::ofstream(work / "exports") << exports(program);
    for (const auto& [name, header] : program.headers) std::ofstream(work / name) << header;
    const std::string command = "cd '" + std::regex_replace(work.string(), std::regex("'"), "'\\''") + "' && (" +
                                translate + " && g++ -std=c++17 " +
                                (getenv("STANDIN_NVRTC") ? "-O1 -march=native -ffp-contract=off" : "-O2 -Wall -Wextra") +
                                " -Werror -Wno-unknown-pragmas -fno-strict-aliasing -fPIC -shared -Wl,-Bsymbolic -include ../../prelude.h"
                                " kernel.cpp ../../libcuda.so.1 -o module) >log 2>&1";
    const bool built = system(command.c_str()) == 0;
    std::ifstream log(work / "log");
    std::getline(log, program.log, '\0');
    if (built) fs::rename(work / "module", library);
    fs::remove_all(work);
    return built;
}

const std::string& imageOf(void* handle, bool machineCode) {
    const std::string& image = programOf(handle).image;
    require(!image.empty(), "the program is not compiled");
    require(!machineCode || image.rfind("sm_", 0) == 0, "a virtual target has no CUBIN");
    return image;
}

int giveSize(const std::string& text, size_t* size) { return *size = text.size() + 1, 0; }

int giveText(const std::string& text, char* out) { return strcpy(out, text.c_str()), 0; }

}  // namespace

// No real release has such a version, and each build and mode has its own, so no cache mixes their images.
API nvrtcVersion(int* major, int* minor) {
    return call(__func__, NVRTC, Needs::NOTHING, [&] {
        const auto built = fs::last_write_time(libraryFolder() / "libnvrtc.so.12").time_since_epoch().count();
        *major = 0;
        *minor = std::hash<std::string>()(libraryFolder().string() + std::to_string(built) + translation("")) >> 33;
        return 0;
    });
}

API nvrtcCreateProgram(void** handle, const char* source, const char*, int count, const char** headers,
                       const char** names) {
    return call(__func__, NVRTC, Needs::NOTHING, [&] {
        Program program = {source, {}, "", ""};
        for (int i = 0; i < count; i++) program.headers[names[i]] = headers[i];
        require(allText(program).find("#include <") == std::string::npos, "NVRTC has no standard headers");
        *handle = createHandle("program");
        programs[*handle] = program;
        return 0;
    });
}

API nvrtcDestroyProgram(void** handle) {
    return releasingCall(__func__, NVRTC, Needs::NOTHING, [&] {
        destroyHandle(*handle, "program");
        programs.erase(*handle);
        return 0;
    });
}

API nvrtcCompileProgram(void* handle, int count, const char** options) {
    return call(__func__, NVRTC, Needs::NOTHING, [&] {
        Program& program = programOf(handle);
        std::cmatch target;
        require(count == 2 && strcmp(options[1], "--std=c++17") == 0 &&
                    std::regex_match(options[0], target, std::regex("--gpu-architecture=((sm|compute)_(\\d+))")),
                "these options are not modelled");
        if (!TARGETS.count(stoi(target.str(3)))) return INVALID_OPTION;
        if (knobs[MISSING_BUILTINS]) return BUILTIN_FAILURE;
        knobs[COMPILATIONS]++;
        // One target's PTX serves all, to save time.
        const std::string translate = translation("compute_80");
        const size_t hash = std::hash<std::string>()(translate + allText(program));
        const fs::path library = libraryFolder() / "modules" / std::to_string(hash);
        if (!fs::exists(library) && !build(program, translate, library)) return COMPILATION;
        program.image = target.str(1) + " " + library.string();
        return 0;
    });
}

API nvrtcGetCUBINSize(void* handle, size_t* size) {
    return call(__func__, NVRTC, Needs::NOTHING, [&] { return giveSize(imageOf(handle, true), size); });
}

API nvrtcGetCUBIN(void* handle, char* out) {
    return call(__func__, NVRTC, Needs::NOTHING, [&] { return giveText(imageOf(handle, true), out); });
}

API nvrtcGetPTXSize(void* handle, size_t* size) {
    return call(__func__, NVRTC, Needs::NOTHING, [&] { return giveSize(imageOf(handle, false), size); });
}

API nvrtcGetPTX(void* handle, char* out) {
    return call(__func__, NVRTC, Needs::NOTHING, [&] { return giveText(imageOf(handle, false), out); });
}

API nvrtcGetProgramLogSize(void* handle, size_t* size) {
    return call(__func__, NVRTC, Needs::NOTHING, [&] { return giveSize(programOf(handle).log, size); });
}

API nvrtcGetProgramLog(void* handle, char* out) {
    return call(__func__, NVRTC, Needs::NOTHING, [&] { return giveText(programOf(handle).log, out); });
}
