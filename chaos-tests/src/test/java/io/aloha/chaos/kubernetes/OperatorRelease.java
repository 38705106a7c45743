package io.aloha.chaos.kubernetes;

import io.aloha.tools.release.CommitBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * One build's CRDs, operator and images, which can be installed in the project's own Kubernetes.
 * Builds may have the same version number, so their images are told apart by repository.
 *
 * @param kustomization the folder to apply
 * @param repository what the names of its images start with
 */
record OperatorRelease(Path kustomization, String repository) {
  private static final String RELEASED_REPOSITORY = "localhost/released";

  /** The working tree's, which {@code aloha kube up} has built and loaded. */
  static OperatorRelease current() {
    return new OperatorRelease(TestNamespace.ROOT.resolve("manifests"), "localhost");
  }

  /** Builds the last release from the repository's history, and loads its images on every node. */
  static OperatorRelease released(Path emptyFolder) throws IOException {
    Path base = TestNamespace.ROOT.resolve("packaging/images/target/jre.tar").toRealPath();
    String architecture =
        kubectl("get", "nodes", "-o", "jsonpath={.items[0].status.nodeInfo.architecture}");
    Path tree =
        new CommitBuilder(TestNamespace.ROOT, System.out::println)
            .build(
                CommitBuilder.RELEASED_COMMIT,
                "-Pimages",
                "--projects=:aloha-images",
                "--also-make",
                "package",
                "-Dimages.base=tar://" + base,
                "-Dimages.architecture=" + architecture,
                "-Dimages.repository=" + RELEASED_REPOSITORY);
    Path images = tree.resolve("images/target");
    TestNamespace.script("kube", "", "load", images + "/node.tar", images + "/operator.tar")
        .orFail();
    // kustomize takes only a relative path to a base.
    Files.writeString(
        emptyFolder.resolve("kustomization.yaml"),
        """
        resources: ["%s"]
        images:
          - {name: localhost/aloha-operator, newName: %2$s/aloha-operator}
          - {name: localhost/aloha-node, newName: %2$s/aloha-node}
        """
            .formatted(
                emptyFolder.toRealPath().relativize(tree.toRealPath().resolve("manifests")),
                RELEASED_REPOSITORY));
    return new OperatorRelease(emptyFolder, RELEASED_REPOSITORY);
  }

  /** Applies the manifests as a user would, and returns once only this build's operator runs. */
  void install() {
    kubectl("apply", "-k", kustomization.toString());
    kubectl(
        "rollout",
        "status",
        "--namespace=aloha-system",
        "deployment/aloha-operator",
        "--timeout=5m");
  }

  boolean isNodeImage(String image) {
    return image.startsWith(repository + "/aloha-node:");
  }

  private static String kubectl(String... arguments) {
    return TestNamespace.script(
            "cluster",
            "",
            Stream.concat(Stream.of("ctl"), Stream.of(arguments)).toArray(String[]::new))
        .orFail();
  }
}
