package org.rankfit.internal.cuda;

import static jcuda.driver.CUfunction_attribute.CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;

/** The kernels of one device. A file is compiled, or read from the cache, when one of its kernels is first launched. */
final class Modules {
    private final Hardware hardware;
    private final Cleanup cleanup;
    private final Map<String, CUmodule> modules = new HashMap<>();
    private final Map<Kernel, CUfunction> functions = new EnumMap<>(Kernel.class);

    Modules(Hardware hardware, Cleanup cleanup) {
        this.hardware = hardware;
        this.cleanup = cleanup;
    }

    CUfunction function(Kernel kernel) {
        return functions.computeIfAbsent(kernel, this::find);
    }

    private CUfunction find(Kernel kernel) {
        CUmodule module = modules.computeIfAbsent(kernel.file(), this::load);
        CUfunction function = new CUfunction();
        ReturnCodes.driver("cuModuleGetFunction", JCudaDriver.cuModuleGetFunction(function, module, kernel.symbol()));
        if (hardware.sharedBytes() > Hardware.DEFAULT_SHARED_BYTES) {
            // Only a ceiling: a launch takes what it asks for.
            ReturnCodes.driver(
                    "cuFuncSetAttribute",
                    JCudaDriver.cuFuncSetAttribute(
                            function, CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, hardware.sharedBytes()));
        }
        return function;
    }

    private CUmodule load(String file) {
        int capability = hardware.capability();
        byte[] image = KernelCache.ofUser()
                .get(KernelCompiler.inputs(file, capability), () -> KernelCompiler.compile(file, capability));
        CUmodule module = new CUmodule();
        ReturnCodes.driver("cuModuleLoadData", JCudaDriver.cuModuleLoadData(module, image));
        cleanup.add(() -> ReturnCodes.driver("cuModuleUnload", JCudaDriver.cuModuleUnload(module)));
        return module;
    }
}
