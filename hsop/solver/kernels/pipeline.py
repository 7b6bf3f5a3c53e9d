"""A numba pipeline that optimises each entry once, with all that it calls.

numba's own optimises and assembles every function, and then once more inside each of its callers.
"""

from typing import Any

from llvmlite import binding as llvm
from numba.core import codegen, compiler, lowering, typed_passes, untyped_passes
from numba.core.compiler_machinery import PassManager, register_pass

from hsop.solver.kernels.references import Reference


class _Library(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class _Fragment(_Library):
    """The code of a kernel that only other kernels call. It is never assembled by itself."""

    def finalize(self) -> None:
        self._finalized = True


class _Whole(_Library):
    """The code of an entry, and of all that it calls."""

    def finalize(self) -> None:
        module = self._final_module
        own = {function.name for function in module.functions if not function.is_declaration}
        libraries, seen = list(self._linking_libraries), set()
        for library in libraries:
            if library not in seen:
                seen.add(library)
                is_fragment = isinstance(library, _Fragment)
                libraries += library._linking_libraries if is_fragment else []
                module.link_in(
                    library._final_module if is_fragment else library._get_module_for_linking(), True
                )
        for function in module.functions:
            if not function.is_declaration and function.name not in own:
                function.linkage = llvm.Linkage.internal
        passes, builder = self._codegen._module_pass_manager(slp_vectorize=True)
        passes.run(module, builder)
        self._finalize_final_module()


class _Lower(lowering.Lower):
    def setup_function(self, description: Any) -> None:
        super().setup_function(description)
        if not self.flags.no_cpython_wrapper:
            # The wrapper writes what references point to, and the function takes it as unchanging.
            self.function.attributes.add("noinline")
        kinds = dict(zip(description.args, description.argtypes, strict=True))
        for argument in self.call_conv.get_arguments(self.function):
            if isinstance(kind := kinds.get(argument.name.removeprefix("arg.")), Reference):
                size = self.context.get_abi_sizeof(kind.layout(self.context.data_model_manager))
                argument.attributes.align, argument.attributes.dereferenceable = 8, size


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "hsop_lowering"
    lowering_class = _Lower

    def run_pass(self, state: Any) -> bool:
        state.flags.no_compile = isinstance(state.library, _Fragment)
        super().run_pass(state)
        if state.flags.no_compile:
            # Callers find a function by its entry point. A fragment has none, so any built-in stands in.
            key = state.library.__sizeof__
            state["cr"] = state["cr"]._replace(cfunc=key)
            state.targetctx.insert_user_function(key, state["cr"].fndesc, [state.library])
        return True


class WholePipeline(compiler.CompilerBase):
    """For entries. It leaves out the passes for features that kernels do not use."""

    library_class: type = _Whole

    def define_pipelines(self) -> list[PassManager]:
        state = self.state
        state.library = self.library_class(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        manager = PassManager("nopython")
        for each in (
            untyped_passes.TranslateByteCode,
            untyped_passes.FixupArgs,
            untyped_passes.IRProcessing,
            untyped_passes.GenericRewrites,
            untyped_passes.ReconstructSSA,
            typed_passes.NopythonTypeInference,
            typed_passes.PreLowerStripPhis,
            typed_passes.IRLegalization,
            typed_passes.AnnotateTypes,
            _Lowering,
            typed_passes.NoPythonBackend,
        ):
            manager.add_pass(each)
        manager.finalize()
        return [manager]


class FragmentPipeline(WholePipeline):
    """For kernels that only other kernels call."""

    library_class = _Fragment
