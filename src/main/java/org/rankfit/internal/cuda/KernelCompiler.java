package org.rankfit.internal.cuda;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jcuda.nvrtc.JNvrtc;
import jcuda.nvrtc.nvrtcProgram;
import jcuda.nvrtc.nvrtcResult;

/** Compiles the kernel sources in the jar with NVRTC. */
final class KernelCompiler {
    private static final List<String> HEADERS = List.of("common.cuh", "formula.cuh", "triangle.cuh", "tridiagonal.cuh");
    private static final String LANGUAGE = "--std=c++17";

    /** Tried in turn, as JCuda's nvrtcGetSupportedArchs passes an uninitialised pointer. */
    private static final List<Integer> PORTABLE_TARGETS = List.of(120, 100, 90, 80, 70, 60, 50);

    private KernelCompiler() {}

    /** All that the result of {@link #compile(String, int)} depends on. */
    static String inputs(String file, int capability) {
        int[] major = new int[1];
        int[] minor = new int[1];
        ReturnCodes.compiler("nvrtcVersion", JNvrtc.nvrtcVersion(major, minor));
        return Stream.concat(Stream.of(file), HEADERS.stream())
                .map(KernelCompiler::source)
                .collect(Collectors.joining(
                        "\0", "NVRTC " + major[0] + "." + minor[0] + " sm_" + capability + LANGUAGE, ""));
    }

    /** Machine code for this compute capability or, if NVRTC is older than the device, PTX for the driver to finish. */
    static byte[] compile(String file, int capability) {
        Stream<String> portable =
                PORTABLE_TARGETS.stream().filter(target -> target <= capability).map(target -> "compute_" + target);
        return compile(
                file, Stream.concat(Stream.of("sm_" + capability), portable).toList());
    }

    /** Compiles for the first of the targets that NVRTC knows. */
    static byte[] compile(String file, List<String> targets) {
        nvrtcProgram program = new nvrtcProgram();
        ReturnCodes.compiler(
                "nvrtcCreateProgram",
                JNvrtc.nvrtcCreateProgram(
                        program,
                        source(file),
                        file,
                        HEADERS.size(),
                        HEADERS.stream().map(KernelCompiler::source).toArray(String[]::new),
                        HEADERS.toArray(String[]::new)));
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> ReturnCodes.compiler("nvrtcDestroyProgram", JNvrtc.nvrtcDestroyProgram(program)));
            for (String target : targets) {
                if (compileFor(target, program, file)) {
                    return target.startsWith("sm_") ? machineCode(program) : ptx(program);
                }
            }
            throw new UnsupportedOperationException("CUDA 12 cannot compile for " + targets.get(0)
                    + "; use a GPU of compute capability 5.0 or later, or the cpu backend");
        }
    }

    /** Returns false if NVRTC does not know the target. */
    private static boolean compileFor(String target, nvrtcProgram program, String file) {
        String[] options = {"--gpu-architecture=" + target, LANGUAGE};
        int code = JNvrtc.nvrtcCompileProgram(program, options.length, options);
        if (code == nvrtcResult.NVRTC_ERROR_INVALID_OPTION) {
            return false;
        }
        if (code == nvrtcResult.NVRTC_ERROR_BUILTIN_OPERATION_FAILURE) {
            throw new UnsupportedOperationException("NVRTC cannot load libnvrtc-builtins; put the one of the same CUDA"
                    + " release as libnvrtc.so.12 on LD_LIBRARY_PATH");
        }
        String[] log = {""};
        if (code == nvrtcResult.NVRTC_ERROR_COMPILATION) {
            ReturnCodes.compiler("nvrtcGetProgramLog", JNvrtc.nvrtcGetProgramLog(program, log));
        }
        ReturnCodes.compiler(("nvrtcCompileProgram of " + file + " " + log[0]).strip(), code);
        return true;
    }

    private static byte[] machineCode(nvrtcProgram program) {
        long[] size = new long[1];
        ReturnCodes.compiler("nvrtcGetCUBINSize", JNvrtc.nvrtcGetCUBINSize(program, size));
        byte[] image = new byte[Math.toIntExact(size[0])];
        ReturnCodes.compiler("nvrtcGetCUBIN", JNvrtc.nvrtcGetCUBIN(program, image));
        return image;
    }

    private static byte[] ptx(nvrtcProgram program) {
        String[] text = new String[1];
        ReturnCodes.compiler("nvrtcGetPTX", JNvrtc.nvrtcGetPTX(program, text));
        // JCuda hands the bytes to the driver as they are, with no terminator.
        return (text[0] + '\0').getBytes(StandardCharsets.UTF_8);
    }

    static String source(String file) {
        try (InputStream in = KernelCompiler.class.getResourceAsStream("/org/rankfit/kernels/" + file)) {
            if (in == null) {
                throw new IllegalStateException("the jar lacks org/rankfit/kernels/" + file);
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
