// Its functions return a std::string, and their names hold its version.
#include "opensubdiv_source.h"

#include <algorithm>
#include <cstring>
#include <dlfcn.h>
#include <string>

namespace
{

const int regular_patches = 6;

void *find(const std::string &function, const std::string &arguments)
{
    for (std::string version : {"3.7.0", "3.6.1", "3.6.0", "3.5.1", "3.5.0", "3.4.4"}) {
        void *library = dlopen(("libosdGPU.so." + version).c_str(), RTLD_LAZY);
        if (library == nullptr)
            continue;
        std::replace(version.begin(), version.end(), '.', '_');
        std::string name = "_ZN10OpenSubdiv6v" + version + "3Osd21GLSLPatchShaderSource";
        name.append(std::to_string(function.size()))
            .append(function)
            .append("B5cxx11E")
            .append(arguments);
        return dlsym(library, name.c_str());
    }
    return nullptr;
}

} // namespace

char *opensubdiv_source(int stage, const char *before, const char *after)
{
    const char *const names[] = {"GetVertexShaderSource", "GetTessControlShaderSource",
                                 "GetTessEvalShaderSource"};
    const auto common = reinterpret_cast<std::string (*)()>(find("GetCommonShaderSource", "v"));
    const auto own = reinterpret_cast<std::string (*)(int)>(
        find(names[stage], "NS0_3Far15PatchDescriptor4TypeE"));
    return common != nullptr && own != nullptr
               ? strdup((before + common() + own(regular_patches) + after).c_str())
               : nullptr;
}
