//! The memory limits of Linux's control groups, in both versions.

use std::path::Path;

/// The lowest limit on the group of this process, or on one above it. `root` stands for `/`.
pub(super) fn memory_limit(root: &Path) -> Option<usize> {
    let read = |path: &Path| Some(String::from_utf8_lossy(&std::fs::read(path).ok()?).into_owned());
    let groups = read(&root.join("proc/self/cgroup"))?;
    let mounts = read(&root.join("proc/self/mountinfo"))?;
    let mut limits: Vec<usize> = Vec::new();
    for mount in mounts.lines().filter_map(Mount::parse) {
        let Some(group) = groups.lines().find_map(|line| mount.group(line)) else { continue };
        // A container may see its own group at the mount point, under another name.
        let below = Path::new(group).strip_prefix(&mount.top).unwrap_or(Path::new(""));
        for level in below.ancestors() {
            let folder = root.join(mount.point.trim_start_matches('/')).join(level);
            let file = if mount.is_unified { "memory.max" } else { "memory.limit_in_bytes" };
            limits.extend(
                read(&folder.join(file)).and_then(|text| text.trim().parse::<usize>().ok()),
            );
            // Version 1 also tells the limit of groups that are out of sight.
            if !mount.is_unified && level == below {
                limits.extend(read(&folder.join("memory.stat")).and_then(|text| {
                    let mut lines = text.lines();
                    let limit =
                        lines.find_map(|line| line.strip_prefix("hierarchical_memory_limit "));
                    limit?.parse::<usize>().ok()
                }));
            }
        }
    }
    limits.into_iter().min()
}

/// A hierarchy that may limit memory.
struct Mount {
    /// The group that is seen at the mount point.
    top: String,
    point: String,
    is_unified: bool,
}

impl Mount {
    fn parse(line: &str) -> Option<Mount> {
        let (place, system) = line.split_once(" - cgroup")?;
        let is_unified = system.starts_with('2');
        let mut paths = place
            .split(' ')
            .skip(3)
            .map(|path| path.replace(r"\040", " ").replace(r"\011", "\t").replace(r"\134", "\\"));
        let mount = Mount { top: paths.next()?, point: paths.next()?, is_unified };
        (is_unified || lists_memory(system.rsplit(' ').next()?)).then_some(mount)
    }

    /// The group of this hierarchy, if this line of `/proc/self/cgroup` names it.
    fn group<'a>(&self, line: &'a str) -> Option<&'a str> {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        (if self.is_unified { controllers.is_empty() } else { lists_memory(controllers) })
            .then_some(group)
    }
}

fn lists_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        let own = [("proc/self/cgroup", groups), ("proc/self/mountinfo", mounts)];
        for (path, text) in own.iter().chain(files) {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, format!("{text}\n")).unwrap();
        }
        memory_limit(root.path())
    }

    #[test]
    fn the_lowest_limit_on_the_way_up_holds() {
        let mounts = r"30 24 0:26 / /c\040g rw shared:4 - cgroup2 cgroup2 rw";
        let files = [
            ("c g/jobs/memory.max", "5000"),
            ("c g/jobs/one/memory.max", "max"),
            ("c g/jobs/one/step/memory.max", "9000"),
            ("c g/jobs/two/memory.max", "700"),
        ];
        let limits =
            ["0::/jobs/one/step", "0::/jobs/two", "0::/"].map(|own| limit(own, mounts, &files));
        assert_eq!(limits, [Some(5000), Some(700), None]);
    }

    #[test]
    fn version_one_is_read_inside_a_container() {
        let mounts =
            "3 2 0:1 /box /cpu rw - cgroup none rw,cpu\n4 2 0:2 /box /m rw - cgroup none rw,memory";
        let groups = "5:cpu:/box\n4:memory:/box/job\n0::/";
        let files = [
            ("cpu/memory.limit_in_bytes", "1"),
            ("m/memory.limit_in_bytes", "8000"),
            ("m/job/memory.limit_in_bytes", "6000"),
            ("m/job/memory.stat", "cache 0\nhierarchical_memory_limit 4000"),
        ];
        assert_eq!(limit(groups, mounts, &files[..3]), Some(6000));
        assert_eq!(limit(groups, mounts, &files), Some(4000));
        assert_eq!(limit("4:memory:/elsewhere", mounts, &files), Some(8000));
    }
}
