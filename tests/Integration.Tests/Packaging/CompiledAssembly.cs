using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace VppWorker.Integration.Tests.Packaging;

/// <summary>What an assembly's compiled code refers to, whichever project file let it.</summary>
/// <param name="Assemblies">The names of the assemblies whose types it uses, but for the runtime's own.</param>
/// <param name="Members">The members of other assemblies that it uses, as in <c>System.Console.WriteLine</c>.</param>
/// <param name="Strings">Its string literals.</param>
internal sealed record CompiledAssembly(List<string> Assemblies, List<string> Members, List<string> Strings)
{
    public static CompiledAssembly Read(string name)
    {
        using var image = new PEReader(File.OpenRead(Assembly.Load(name).Location));
        MetadataReader metadata = image.GetMetadataReader();
        IEnumerable<string> assemblies = metadata.AssemblyReferences
            .Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name))
            .Where(assembly => !IsPartOfTheRuntime(assembly));
        IEnumerable<string> members =
            from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
            where member.Parent.Kind == HandleKind.TypeReference
            let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
            select $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}.{metadata.GetString(member.Name)}";
        return new CompiledAssembly([.. assemblies], [.. members], ReadStrings(metadata));
    }

    private static bool IsPartOfTheRuntime(string assembly) =>
        File.Exists(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, $"{assembly}.dll"));

    private static List<string> ReadStrings(MetadataReader metadata)
    {
        List<string> strings = [];
        UserStringHandle handle = MetadataTokens.UserStringHandle(1);
        while (!handle.IsNil)
        {
            strings.Add(metadata.GetUserString(handle));
            handle = metadata.GetNextHandle(handle);
        }

        return strings;
    }
}
