export const STYLE = `
body { font: 14px/1.45 system-ui, sans-serif; color: #1c2128; background: #fff; max-width: 1040px; margin: 32px auto; padding: 0 20px }
h1 { font-size: 24px; margin: 0; overflow-wrap: anywhere }
h2 { font-size: 17px; margin: 30px 0 10px; padding-bottom: 4px; border-bottom: 1px solid #d5dae0; break-after: avoid }
.quiet, dt, .key { color: #5b6570 }
.note { white-space: pre-wrap; overflow-wrap: anywhere }
.verdict { padding: 8px 12px; border-left: 4px solid #2c8a4b; background: #eff8f2 }
.verdict.doubtful { border-color: #b7791f; background: #fdf6e3 }
.verdict.none { border-color: #c0392b; background: #fcefed }
dl { display: grid; grid-template-columns: repeat(4, 1fr); gap: 10px 20px }
dt { font-size: 12px }
dd { margin: 0; font-weight: 600; overflow-wrap: anywhere }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 13px }
th, td { padding: 2px 10px; text-align: left; border-bottom: 1px solid #e8ebef }
th { color: #5b6570 }
table + figure, table + .pair { margin-top: 18px }
.number { text-align: right }
.pair { display: grid; grid-template-columns: 1fr 1fr; align-items: start }
figure { margin: 0 0 12px; break-inside: avoid }
figcaption { font-weight: 600; margin-left: 74px }
.key { font-weight: 400; font-size: 12px; margin-left: 14px }
.key i { display: inline-block; width: 9px; height: 9px; border-radius: 5px; margin-right: 5px; print-color-adjust: exact }
.key .ramp { width: 120px; border-radius: 0 }
svg { width: 100%; font-size: 12px }
svg text { fill: #444c56 }
.grid { stroke: #e3e7eb }
.frame { fill: none; stroke: #8c959f }
`;
