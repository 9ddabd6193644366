<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:x="http://www.w3.org/1999/xlink" PROFILE="http://purl.org/pico/mets/mdi-1.0" TYPE="OA" LABEL="Anonimo, Veduta - dipinto - 1580">
  <metsHdr CREATEDATE="2025-01-02T03:04:05">
    <agent ROLE="CREATOR" TYPE="ORGANIZATION"><name>Officina di prova</name></agent>
    <agent ROLE="IPOWNER" TYPE="ORGANIZATION"><name>Comune di Prova</name></agent>
    <agent ROLE="CUSTODIAN" TYPE="ORGANIZATION"><name>Biblioteca di Prova</name></agent>
  </metsHdr>
  <dmdSec ID="linked"><mdRef LOCTYPE="URL" MDTYPE="OTHER" x:href="https://example.org/pico"/></dmdSec>
  <dmdSec ID="about"><mdWrap MDTYPE="VRA"><xmlData>
    <work xmlns="http://www.vraweb.org/vracore4.htm" id="w_1">
      <agentSet><agent><name type="personal">Anonimo</name></agent></agentSet>
      <dateSet><date type="creation"><earliestDate>1580</earliestDate></date></dateSet>
      <locationSet><location type="repository">
        <name type="corporate">Museo di Prova</name><name type="geographic" source="ISTAT 2001" refid="000000">Prova</name>
      </location></locationSet>
      <relationSet><relation type="partOf" href="raccolta.xml"/></relationSet>
      <subjectSet><subject><term type="conceptTopic" source="PICOThesaurus" refid="http://culturaitalia.it/pico/thesaurus/4.1#dipinti"/></subject></subjectSet>
      <titleSet><title xml:lang="it">Veduta</title></titleSet>
      <worktypeSet><worktype vocab="DCMIType" refid="http://purl.org/dc/dcmitype/PhysicalObject">Physical Object</worktype></worktypeSet>
    </work>
    <image xmlns="http://www.vraweb.org/vracore4.htm" id="i_1">
      <relationSet><relation type="imageOf" relids="w_1"/></relationSet>
      <titleSet><title xml:lang="it">Intero</title></titleSet>
    </image>
  </xmlData></mdWrap></dmdSec>
  <amdSec>
    <techMD ID="image" ADMID="event"><mdWrap MDTYPE="NISOIMG"><xmlData>
      <mix xmlns="http://www.loc.gov/mix/v20">
        <BasicDigitalObjectInformation>
          <ObjectIdentifier><objectIdentifierType>techmd</objectIdentifierType></ObjectIdentifier>
          <FormatDesignation><formatName>image/tiff</formatName></FormatDesignation>
          <byteOrder>little endian</byteOrder>
          <Compression><compressionScheme>LZW</compressionScheme></Compression>
        </BasicDigitalObjectInformation>
        <BasicImageInformation><BasicImageCharacteristics>
          <imageWidth>80</imageWidth><imageHeight>60</imageHeight>
          <PhotometricInterpretation><ColorProfile><IccProfile><iccProfileName>Prova RGB</iccProfileName></IccProfile></ColorProfile></PhotometricInterpretation>
        </BasicImageCharacteristics></BasicImageInformation>
        <ImageCaptureMetadata>
          <SourceInformation><sourceType>carta</sourceType></SourceInformation>
          <GeneralCaptureInformation><dateTimeCreated>2024-05-06T07:08:09</dateTimeCreated><imageProducer>Officina di prova</imageProducer></GeneralCaptureInformation>
          <ScannerCapture><scannerManufacturer>Prova</scannerManufacturer><ScannerModel><scannerModelName>P1</scannerModelName></ScannerModel></ScannerCapture>
        </ImageCaptureMetadata>
        <ImageAssessmentMetadata>
          <SpatialMetrics>
            <samplingFrequencyUnit>in.</samplingFrequencyUnit>
            <xSamplingFrequency><numerator>300</numerator><denominator>1</denominator></xSamplingFrequency>
            <ySamplingFrequency><numerator>300</numerator><denominator>1</denominator></ySamplingFrequency>
          </SpatialMetrics>
          <ImageColorEncoding><BitsPerSample><bitsPerSampleValue>8</bitsPerSampleValue></BitsPerSample><samplesPerPixel>3</samplesPerPixel></ImageColorEncoding>
        </ImageAssessmentMetadata>
      </mix>
    </xmlData></mdWrap></techMD>
    <techMD ID="picture"><mdWrap MDTYPE="LC-AV"><xmlData><VIDEOMD xmlns="http://www.loc.gov/VMD/" ANALOGDIGITALFLAG="FileDigital">
      <file_data><compression><codec_name>Motion JPEG</codec_name></compression></file_data><physical_data/>
    </VIDEOMD></xmlData></mdWrap></techMD>
    <techMD ID="sound" ADMID="source"><mdWrap MDTYPE="LC-AV"><xmlData><AUDIOMD xmlns="http://www.loc.gov/AMD/" ANALOGDIGITALFLAG="FileDigital">
      <file_data><audio_data_encoding>PCM</audio_data_encoding></file_data>
    </AUDIOMD></xmlData></mdWrap></techMD>
    <rightsMD ID="terms"><mdWrap MDTYPE="PREMIS:RIGHTS"><xmlData><rights xmlns="info:lc/xmlns/premis-v2"><rightsStatement>
      <rightsStatementIdentifier><rightsStatementIdentifierType>local</rightsStatementIdentifierType><rightsStatementIdentifierValue>1</rightsStatementIdentifierValue></rightsStatementIdentifier>
      <rightsBasis>license</rightsBasis>
    </rightsStatement></rights></xmlData></mdWrap></rightsMD>
    <sourceMD ID="source"><mdWrap MDTYPE="LC-AV"><xmlData><AUDIOSRC xmlns="http://www.loc.gov/AMD/" ANALOGDIGITALFLAG="Analog"/></xmlData></mdWrap></sourceMD>
    <digiprovMD ID="event"><mdWrap MDTYPE="PREMIS:EVENT"><xmlData><event xmlns="info:lc/xmlns/premis-v2">
      <eventIdentifier><eventIdentifierType>local</eventIdentifierType><eventIdentifierValue>1</eventIdentifierValue></eventIdentifier>
      <eventType>capture</eventType><eventDateTime>2024-05-06T07:08:09</eventDateTime>
    </event></xmlData></mdWrap></digiprovMD>
  </amdSec>
  <fileSec>
    <fileGrp USE="master" ADMID="terms">
      <file ID="film" DMDID="w_1" ADMID="picture" MIMETYPE="video/x-msvideo"><FLocat LOCTYPE="URL" x:href="master/1.avi"/></file>
      <file ID="voice" DMDID="about" ADMID="sound" MIMETYPE="audio/wav"><FLocat LOCTYPE="URL" x:href="master/2.wav"/></file>
    </fileGrp>
    <fileGrp USE="preview" ADMID="terms">
      <file ID="view" DMDID="i_1" ADMID="image" MIMETYPE="image/tiff"><FLocat LOCTYPE="URL" x:href="preview/1.tif"/></file>
    </fileGrp>
  </fileSec>
  <structMap><div ID="div.1.0.0" TYPE="work" ORDER="1" DMDID="w_1">
    <div ID="div.1.1.0" TYPE="video" ORDER="1"><fptr FILEID="film"/><fptr FILEID="view"/></div>
    <div ID="div.1.2.0" TYPE="sound" ORDER="2"><fptr FILEID="voice"/></div>
  </div></structMap>
</mets>
