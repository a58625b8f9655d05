/** Equal for titles that differ only in letter case, in any script. Going through upper case also makes ß equal to ss. */
export function titleKey(title: string): string {
  return title.toUpperCase().toLowerCase().normalize();
}
